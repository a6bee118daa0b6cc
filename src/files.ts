export { exportTable, importTable, load, save } from '@statbook/store/files';
export type {
  ExportOptions,
  ExportReport,
  FileDestination,
  FileSource,
  ImportOptions,
  ImportReport,
  LoadOptions,
  Progress,
  SaveFormat,
  SaveOptions,
  SaveReport,
  TableFormat,
} from '@statbook/store/files';
