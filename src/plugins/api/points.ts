import type { DistanceTerm, MetadataSource } from '../../autotag/types.js';
import type { CoverProvider, ImportStage, PromptChoice } from '../../importer/types.js';
import type { ComputedField, NamedQuery, QueryPrefix, TemplateFunction } from '../../library/extensions.js';
import type { FieldType, FieldValue, ModelKind } from '../../library/fields.js';
import type { ModelOf } from '../../library/types.js';
import type { TagMapping } from '../../tags/types.js';
import type { AppPoints } from './app.js';
import type { Command } from './command.js';

/** One step in what a field shows. It is handed the values so far, one an id, and gives the next. */
export type FieldRewrite = (values: readonly FieldValue[], ids: ArrayLike<number>) => FieldValue[];

/** To be called during `setup`. All that a plugin added is withdrawn with it. */
export interface ExtensionPoints extends AppPoints {
  templateFunction(name: string, definition: TemplateFunction): void;
  /** A plain function is called for one row at a time. */
  field<Kind extends ModelKind>(
    kind: Kind,
    name: string,
    definition: ComputedField | ((model: ModelOf[Kind]) => FieldValue | undefined),
  ): void;
  /** Unlike with `field`, several plugins may rewrite one field. They act in the config's order. */
  rewrite(kind: ModelKind, field: string, rewrite: FieldRewrite): void;
  type(kind: ModelKind, field: string, type: FieldType): void;
  queryPrefix(prefix: string, definition: QueryPrefix): void;
  namedQuery(kind: ModelKind, name: string, definition: NamedQuery): void;
  tagMapping(mapping: TagMapping): void;
  command(command: Command): void;
  importStage(stage: ImportStage): void;
  importChoice(choice: PromptChoice): void;
  metadataSource(source: MetadataSource): void;
  distanceTerm(term: DistanceTerm): void;
  coverProvider(provider: CoverProvider): void;
  /** Translations of its messages into one language, such as `de` or `pt-BR`, by their English phrases. */
  catalogue(locale: string, translations: Readonly<Record<string, string>>): void;
  /** Runs when the plugin is withdrawn: the place to stop its timers. */
  cleanup(cleanup: () => void | Promise<void>): void;
}
