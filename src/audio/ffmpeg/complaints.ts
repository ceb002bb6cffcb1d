/** FFmpeg logs these as errors, though they say nothing against the audio. */
const HARMLESS = [
  /^\[(m?jpe?g|a?png|gif|bmp|webp|tiff|theora)\b/,
  /attached pic|cover art|picture (type|size)|mimetype/i,
  /Incorrect BOM|Cannot read BOM|Error reading (\w+ )?(frame|lyrics).*skipped|Unknown encoding|ID3|APE tag|\btag (key|size)|text encoding/i,
  /non monotonically increasing dts/,
  /invalid for wav/,
];

/** A line of FFmpeg's log at level `error`, without what differs from run to run. Nothing if it is harmless. */
export function complaintIn(line: string, source: string): string | undefined {
  const text = line
    .replace(/ @ (0x)?[\da-f]+\]/gi, ']')
    .replace(`${source}: `, '')
    .trim();
  return text && !HARMLESS.some((pattern) => pattern.test(text)) ? text : undefined;
}

/** Whether FFmpeg lacks what the file needs, so that the file may be sound. */
export const isUnsupported = (complaint: string): boolean =>
  /not (yet )?implemented|Decoder .* not found|no decoder found|Unsupported (file version|codec)/i.test(complaint);
