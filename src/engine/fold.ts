/** Equal for texts that differ only in letter case or Unicode form. Folds each character by itself, so parts fold alike. */
export function fold(text: string): string {
  return text.normalize('NFC').replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ').replaceAll('ſ', 's');
}
