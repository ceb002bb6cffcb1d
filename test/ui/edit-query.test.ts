import { describe, expect, it } from 'vitest';
import { hasTerm, withoutSorts, withTerm } from '../../src/ui/browse/edit-query.js';

describe('browsing writes the query', () => {
  it.each([
    ['', 'year:1994', 'year:1994'],
    ['"low tide" title+', 'year:1994', '"low tide" title+ year:1994'],
    ['year:1990..1999 salt', 'year:1994', 'salt year:1994'],
    ['^year:1991', 'year:1990..1999', '^year:1991 year:1990..1999'],
    ['folk, jazz', 'year:1994', 'folk year:1994 , jazz year:1994'],
    ['year:1 , year:2', 'year:3', 'year:3'],
    ['folk year:1994 , jazz year:1994', '', 'folk , jazz'],
    ['year:1994 , jazz', '', ''],
  ])('%j with %j', (query, term, expected) => {
    expect(withTerm(query, 'year', term)).toBe(expected);
  });

  it('knows which fields a query narrows', () => {
    expect(['artist:="A B"', '^artist:a', 'albumartist:a'].map((query) => hasTerm(query, 'artist'))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('takes out sort terms alone', () => {
    expect(withoutSorts('year- title:c++ "a  b" album+')).toBe('title:c++ "a  b"');
  });
});
