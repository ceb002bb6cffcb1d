import { pictureListener, type SoundPicture } from '../picture-meter.js';
import type { Analyser } from '../types.js';

declare module '../types.js' {
  interface Analysers {
    picture: { options: object; result: SoundPicture };
  }
}

const picture: Analyser<object, SoundPicture> = pictureListener;

export default picture;
