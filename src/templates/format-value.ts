import type { Config } from '../config/types.js';
import type { FieldType, FieldValue } from '../library/fields.js';
import { isList } from '../library/values.js';
import { formatTime } from './time.js';

export function formatValue(type: FieldType | undefined, value: FieldValue | undefined, config: Config): string {
  if (value === undefined) return '';
  if (typeof value === 'string') return value;
  if (isList(value)) return value.join('; ');
  const number = Number(value);
  switch (type?.kind) {
    case 'boolean':
      return plainText(Boolean(value));
    case 'date':
      return formatTime(number, config.time_format);
    case 'duration':
      if (config.format_raw_length) return Number.isInteger(number) ? number.toFixed(1) : String(number);
      return `${Math.floor(number / 60)}:${padded(Math.floor(number) % 60, 2)}`;
    case 'float':
      return fixed(number, type.digits);
    case 'integer':
      if (type.scale) return `${Math.floor(number / type.scale)}${type.suffix ?? ''}`;
      return type.pad ? padded(number, type.pad) : plainText(value);
    default:
      return plainText(value);
  }
}

/** A value that has no type, as Python prints it. */
export function plainText(value: FieldValue): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return isList(value) ? value.join('; ') : String(value ?? '');
}

/** In a path, a value must not read as folders or as a drive. */
export function withoutSeparators(text: string, config: Config): string {
  const driveless = text.replace(/^([\p{L}\p{N}_]):/u, (_, letter: string) => letter + config.drive_sep_replace);
  return driveless.replaceAll('/', () => config.path_sep_replace);
}

function padded(number: number, width: number): string {
  return number < 0 ? `-${padded(-number, width - 1)}` : String(number).padStart(width, '0');
}

/** Python rounds an exact half to the even digit, and `toFixed` away from zero. */
function fixed(number: number, digits: number): string {
  const isHalfway = Math.abs(number * 2 ** (digits + 1)) % 2 === 1;
  const scale = 10 ** digits;
  return (isHalfway ? (2 * Math.round((number * scale) / 2)) / scale : number).toFixed(digits);
}
