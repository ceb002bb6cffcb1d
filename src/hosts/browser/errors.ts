import { transferHandlers, type TransferHandler } from 'comlink';
import { toMessage, type Message } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';

type Sent = { reason: Message; name: string; stack?: string } | { other: unknown };

const standard = transferHandlers.get('throw') as TransferHandler<{ value: unknown }, unknown>;

const handler: TransferHandler<{ value: unknown }, Sent> = {
  canHandle: standard.canHandle,
  serialize(thrown) {
    const { value } = thrown;
    if (value instanceof ChardError) return [{ reason: toMessage(value), name: value.name, stack: value.stack }, []];
    const [other, transferred] = standard.serialize(thrown);
    return [{ other }, transferred];
  },
  deserialize(sent) {
    if ('other' in sent) return standard.deserialize(sent.other);
    throw Object.assign(new ChardError(sent.reason), { name: sent.name, stack: sent.stack });
  },
};

/** Makes a thrown ChardError cross between threads with its code, phrase and values. Call it on both sides. */
export function keepErrorsAcrossThreads(): void {
  transferHandlers.set('throw', handler);
}
