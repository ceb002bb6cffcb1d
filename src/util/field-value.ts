/** Dates are seconds since 1970. `null` is a field with no value; storing it removes a flexible field. */
export type FieldValue = string | number | boolean | readonly string[] | null;
