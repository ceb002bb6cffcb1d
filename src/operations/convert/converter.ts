// What all ways of converting share: the choice, the encoder, the tags, and a file on every core.
import { canRunPrograms } from '../../audio/run.js';
import { loadEngine } from '../../audio/ffmpeg/engine.js';
import { findProgram } from '../../audio/ffmpeg/node.js';
import type { AudioWatch } from '../../audio/types.js';
import { msg } from '../../i18n/message.js';
import type { Values } from '../../library/fields.js';
import type { Item } from '../../library/types.js';
import { STREAM_FIELDS } from '../../tags/index.js';
import { ChardError } from '../../util/errors.js';
import { extension, join } from '../../util/path.js';
import type { OperationContext } from '../context.js';
import { needsConverting } from './choice.js';
import { folderAt } from './destination.js';
import { encode, runsOnEngine, type Encoded, type Encoding } from './encode.js';
import { encoderOf, type Encoder } from './encoder.js';
import type { ConvertSettings } from './settings.js';
import { Tagging, type Warn } from './tagging.js';

const STREAM = ['format', 'bitrate', 'samplerate', 'channels'];

export const streamOf = (item: Item): Values =>
  Object.fromEntries(STREAM.map((field) => [field, item.stored(field) ?? null]));

/** What a row takes from the audio of its new file. */
export const streamIn = (tags: Values): Values =>
  Object.fromEntries(STREAM_FIELDS.map((field) => [field, tags[field] ?? null]));

/** One serves one run. Making it checks the settings. */
export class Converter {
  readonly encoder: Encoder;
  readonly tagging: Tagging;
  readonly needs: (id: number, source: Values) => boolean;

  constructor(
    readonly context: OperationContext,
    readonly settings: ConvertSettings,
  ) {
    this.encoder = encoderOf(settings);
    this.needs = needsConverting(context.library, settings);
    this.tagging = new Tagging(context, settings);
  }

  /** One more than there are threads, so that none is idle while a file is tagged and stored. */
  get width(): number {
    const { threads } = this.settings;
    return threads >= 1 ? Math.floor(threads) : (this.context.host.compute?.threads ?? 1) + 1;
  }

  converts(item: Item): boolean {
    return this.needs(item.id, streamOf(item));
  }

  extensionFor(item: Item): string {
    return this.converts(item) ? this.encoder.extension : extension(item.path).toLowerCase();
  }

  /** Throws if the command's program cannot be started here, which would otherwise be said of every track. */
  requireProgram(): void {
    const [program = ''] = this.encoder.words({}, false);
    if (runsOnEngine(program)) return;
    const { name } = this.encoder;
    if (!canRunPrograms()) {
      throw new ChardError(
        msg(
          'program-in-browser',
          'The format {name} needs the program "{program}", and a browser cannot start programs. Use an ffmpeg command, or the chard command.',
          { name, program },
        ),
      );
    }
    if (!findProgram(program))
      throw new ChardError(msg('program-missing', 'The program "{program}" was not found.', { program }));
  }

  /** As `requireProgram`, and fetches FFmpeg if this is its first use. */
  async prepare(watch: AudioWatch): Promise<void> {
    this.requireProgram();
    await loadEngine(this.context, watch);
  }

  /** The track as another folder gets it: converted or not, with the library's tags. */
  async copyOf(item: Item, converts: boolean, watch: AudioWatch, warn: Warn): Promise<Encoded> {
    const source = await this.context.host.files.open(item.path);
    if (!converts) return { file: await this.tagging.forUnconverted(item, source, warn), dispose: async () => {} };
    const made = await this.encode(source, { ...watch, warn, keepsTags: !this.settings.write_metadata });
    return tagged(made, (file) => this.tagging.forCopy(file, item, source, warn));
  }

  /** A file that is to take the place of `source`. `item` is absent for one that is being imported. */
  async successorOf(source: File, item: Item | undefined, watch: AudioWatch, warn: Warn): Promise<Encoded> {
    const takesOriginal = item !== undefined || this.settings.delete_originals;
    const discardsOriginal = item ? !this.settings.keep_new : takesOriginal;
    const made = await this.encode(source, { ...watch, warn, takesOriginal, discardsOriginal, keepsTags: true });
    return tagged(made, (file) => this.tagging.forSuccessor(file, item, source, warn));
  }

  private encode(source: File, how: Omit<Encoding, 'encoder'>): Promise<Encoded> {
    const { context, encoder, settings } = this;
    const isOwnFolder = settings.tmpdir && context.host.name === 'node';
    const tmpdir = isOwnFolder ? join(context.config.directory, folderAt(context, settings.tmpdir)) : undefined;
    return encode(context, source, { ...how, encoder, tmpdir });
  }
}

async function tagged(made: Encoded, tag: (file: Blob) => Promise<Blob>): Promise<Encoded> {
  try {
    return { ...made, file: await tag(made.file) };
  } catch (cause) {
    await made.dispose();
    throw cause;
  }
}
