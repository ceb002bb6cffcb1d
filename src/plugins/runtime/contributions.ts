import { msg, type Message } from '../../i18n/message.js';
import type { FieldType, ModelKind } from '../../library/fields.js';
import { ChardError } from '../../util/errors.js';
import type {
  AppAdditions,
  Command,
  ComputedField,
  CoverProvider,
  DistanceTerm,
  FieldRewrite,
  ImportStage,
  MetadataSource,
  NamedQuery,
  PluginManifest,
  PromptChoice,
  QueryPrefix,
  TagMapping,
  TemplateFunction,
} from '../api/index.js';
import { givesWay } from './precedence.js';
import type { PluginCatalogue } from './translations.js';

/** What a plugin can add under a name, which it then has to itself. */
export interface Named extends AppAdditions {
  'template function': TemplateFunction;
  'item field': ComputedField;
  'album field': ComputedField;
  'item field type': FieldType;
  'album field type': FieldType;
  'query prefix': QueryPrefix;
  'item query': NamedQuery;
  'album query': NamedQuery;
  'tag mapping': TagMapping;
  command: Command;
  'metadata source': MetadataSource;
  'distance term': DistanceTerm;
}

export interface Claim<Point extends keyof Named = keyof Named> {
  point: Point;
  name: string;
  /** As the plugin gave it, to tell whether two define it in the same way. */
  given: unknown;
  /** Wrapped, so that its failures carry the plugin's name. */
  guarded: Named[Point];
}

/** All that one plugin added. Withdrawing the plugin is forgetting this. */
export class Contributions {
  readonly claims: Claim[] = [];
  readonly rewrites: { kind: ModelKind; field: string; rewrite: FieldRewrite }[] = [];
  readonly stages: ImportStage[] = [];
  readonly choices: PromptChoice[] = [];
  readonly coverProviders: CoverProvider[] = [];
  readonly listeners: { event: string; listener: (event: never) => unknown }[] = [];
  readonly catalogues: PluginCatalogue[] = [];
  readonly cleanups: (() => void | Promise<void>)[] = [];
  /** Dotted config keys. */
  readonly secrets: string[] = [];
  defaults: object | undefined;
  /** These two are known by the time that its setup runs. */
  manifest: PluginManifest | undefined;
  isBuiltIn = false;

  constructor(readonly plugin: string) {}

  claim<Point extends keyof Named>(point: Point, name: string, given: unknown, guarded: Named[Point]): void {
    if (typeof name !== 'string' || !name) {
      const addition = describeClaim({ point, name: String(name) });
      throw new ChardError(msg('nameless-addition', '{addition} needs a name', { addition }));
    }
    if (this.claims.some((claim) => claim.point === point && claim.name === name)) {
      throw new ChardError(
        msg('defined-twice', 'it defines {addition} twice', { addition: describeClaim({ point, name }) }),
      );
    }
    this.claims.push({ point, name, given, guarded });
  }
}

const describeClaim = ({ point, name }: Pick<Claim, 'point' | 'name'>): Message =>
  msg(
    'addition',
    '{point, select, template_function {the template function} item_field {the item field} album_field {the album field} item_field_type {the item field type} album_field_type {the album field type} query_prefix {the query prefix} item_query {the item query} album_query {the album query} tag_mapping {the tag mapping} command {the command} metadata_source {the metadata source} distance_term {the distance term} panel {the panel} action {the action} finding {the finding} proposals {the kind of proposal} screen {the screen} other {the addition}} "{name}"',
    { point: point.replaceAll(' ', '_'), name },
  );

export class PluginConflict extends ChardError {
  override name = 'PluginConflict';
  constructor(
    readonly claim: Claim,
    first: string,
    second: string,
  ) {
    super(
      msg('plugin-conflict', '{first} and {second} both define {addition}, in different ways', {
        first,
        second,
        addition: describeClaim(claim),
      }),
    );
  }
}

/** Throws for the first name that `added` defines otherwise than a plugin before it. */
export function checkConflicts(earlier: readonly Contributions[], added: Contributions): void {
  for (const claim of added.claims) {
    // Where one of two commands gives way, there is no conflict.
    const yields = (plugin: Contributions): boolean => claim.point === 'command' && givesWay(plugin, claim.name);
    const rival = earlier.find(
      (other) =>
        yields(other) === yields(added) &&
        other.claims.some(
          ({ point, name, given }) => point === claim.point && name === claim.name && !same(given, claim.given),
        ),
    );
    if (rival) throw new PluginConflict(claim, rival.plugin, added.plugin);
  }
}

function same(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  if (a === b) return true;
  // An instance keeps its methods in its class, where its keys do not show them.
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  return Object.keys({ ...a, ...b }).every((key) => same(Reflect.get(a, key), Reflect.get(b, key)));
}

export function named<Point extends keyof Named>(
  all: readonly Contributions[],
  point: Point,
): Map<string, Named[Point]> {
  const claims = all.flatMap(({ claims }) => claims).filter((claim): claim is Claim<Point> => claim.point === point);
  return new Map(claims.map(({ name, guarded }) => [name, guarded]));
}
