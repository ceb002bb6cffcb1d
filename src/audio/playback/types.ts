/** A stretch of a track, in seconds. */
export interface PieceRequest {
  from: number;
  seconds: number;
  /** That of the piece before, which this one then follows to the sample. */
  tail?: Float32Array;
}

export interface Piece {
  /** FLAC in fragmented MP4, which a `MediaSource` takes. */
  data: Uint8Array<ArrayBuffer>;
  /** 0 past the end of the track. */
  seconds: number;
  /** Its last samples. */
  tail: Float32Array;
}
