import type { KindOf, NameFor, Use } from '../../types/kinds.js';
import type { NameIn, OptionsIn } from '../../types/names.js';
import type { MatrixDefinition } from '../../types/schema.js';
import type { PropertyValue, RowOf, TimeInputFor } from '../../types/values.js';

/** The activities of a matrix: `string` where they are open. */
export type ActivityName<D extends MatrixDefinition> = D['activities'] extends infer Declared
  ? NameIn<Declared>
  : never;

/** The properties of a matrix: all of them, or those that fit a verb. */
export type PropertyName<D extends MatrixDefinition, U extends Use = 'get'> = D['properties'] extends infer Declared
  ? NameFor<Declared, U> & string
  : never;

export type CellValue<D extends MatrixDefinition, Property> = D['properties'] extends infer Declared
  ? PropertyValue<Declared, Property>
  : never;

/** `TimeInput` for a property that is or may be a time; otherwise `never`. */
export type CellTimeInput<D extends MatrixDefinition, Property> = D['properties'] extends infer Declared
  ? TimeInputFor<KindOf<OptionsIn<Declared, Property>>>
  : never;

export type MatrixRow<D extends MatrixDefinition> = D['properties'] extends infer Declared ? RowOf<Declared> : never;
