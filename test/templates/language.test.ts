import { describe, expect, test } from 'vitest';
import { asciify } from '../../src/templates/asciify.js';
import { renderTemplate } from '../../src/templates/render.js';
import { formatTime } from '../../src/templates/time.js';

const values = { title: 'Ember', 名前: 'name', zero: 0, list: ['a', 'b', 'c'], yes: true, blank: ' ' };

test.for([
  ['', ''],
  ['$title$title', 'EmberEmber'],
  ['$titleé ${title}é $名前', '$titleé Emberé name'],
  ['$ % ${} %{} 100% $', '$ % ${} %{} 100% $'],
  ['${title', '${title'],
  ['%upper $title %upper{$title', '%upper Ember %upper{$title'],
  ['$title} $title', 'Ember} $title'],
  ['%upper{{a}}', '{A}'],
  ['%nosuch{$title$,}', '%nosuch{$title$,}'],
  ['$constructor %constructor{x}', '$constructor %constructor{x}'],
  ['$yes $list', 'True a; b; c'],
  ['%if{$zero,y,n}%if{ 00 ,y,n}%if{FALSE,y,n}%if{,y,n}%if{0.0,y,n}%if{$blank,y,n}%if{-0_0,y,n}', 'nnnnyyn'],
  ['%left{🎵ab,2} %right{a🎵b,2} %left{abc,-1} %right{abc,-1} %right{abc,0} %left{abc, 99 }', '🎵a 🎵b ab bc abc abc'],
  ['%first{$list} %first{$list,-1} %first{$list,1,-2} %first{a/b,9,0,/,+}', 'a a; b b a+b'],
  ['%upper{straße} %lower{ΤΗΣ ΣΑΣ Σ} %capitalize{ǆ ΟΣ} %capitalize{ßa}', 'STRASSE της σας σ ǅ ος Ssa'],
  ['%title{  rock-AND  roll\t}', 'Rock-and Roll'],
  ['%ifdef{zero} %ifdef{%lower{TITLE},y} %ifdef{no,y,n}', '0 y n'],
  ['%left{a,x}!', '<%left needs a whole number, not "x">!'],
  ['%if{1,fine,%left{a,x}}', 'fine'],
  ['%time{soon,%Y}', '<"soon" is not a date of the form %Y-%m-%d %H:%M:%S>'],
  ['%left{a}', '<%left{text,count} takes 2 arguments, not 1.>'],
])('%j gives %j', async ([template, expected]) => {
  expect(await renderTemplate(template!, values)).toBe(expected);
});

describe('the tmep dialect', () => {
  test.for([
    ['%asciify{Träume}', 'Traeume'],
    ["%title{it's r.e.d.}", "It'S R.E.D."],
    ['%time{02.03.11 1 pm,%d %b %Y %H,%d.%m.%y %I %p}', '02 Mar 2011 13'],
    ['%time{30.02.2011,%Y,%d.%m.%Y}', '<"30.02.2011" is not a date of the form %d.%m.%Y>'],
    ['%ifdef{title}|%ifdefempty{blank,y,n}|%ifdefnotempty{no,y,n}', '|y|n'],
    ['%shorten{well-known long-winded title,17}|%shorten{unbreakable,5}', 'well-known long|unbre'],
    ['%num{-7,4} %initial{…}', '-007 _'],
    ['%capitalize{a}', '%capitalize{a}'],
  ])('%j gives %j', async ([template, expected]) => {
    expect(await renderTemplate(template!, values, { dialect: 'tmep' })).toBe(expected);
  });
});

test('asciify follows Python where the JavaScript tables differ', () => {
  expect(asciify('しずかなツバメ Объём ½ É° ə ① 𝐀 🎵')).toBe("shizukanatsubame Ob'iom  1/2 Edeg @ 1 A ");
});

test('dates have the weeks and flags of strftime', () => {
  const newYear = Date.UTC(2021, 0, 3, 0, 5, 9) / 1000;
  expect(formatTime(newYear, '%G-W%V-%u %U %W %j %-d %e %I%p %^a %F %s %% %q')).toBe(
    `2020-W53-7 01 00 003 3  3 12AM SUN 2021-01-03 ${newYear} % %q`,
  );
});
