export type * from './options/types.js';
export { exportTable } from './export/export-table.js';
export { importTable, inferSchema } from './import/import-table.js';
export { NAME_AS_FLAGS } from './options/option-names.js';
export { RULES, SAVE_FORMATS, TABLE_FORMATS } from './options/check-options.js';
export { load } from './saves/load.js';
export { save } from './saves/save.js';
