// Format 1 has no place of its own for renamed open names. They travel in "$schema", which every release accepts and ignores.
import { compileSchema, type MemberRename, type Model } from '@statbook/core/internal/model';

export function writeStoredSchema({ schema, renames }: Pick<Model, 'schema' | 'renames'>): string {
  return JSON.stringify(renames.length === 0 ? schema : { ...schema, $schema: JSON.stringify({ renames }) });
}

export function readStoredSchema(text: string): Model {
  const schema = JSON.parse(text) as { $schema?: string };
  const { renames } = JSON.parse(schema.$schema ?? '{}') as { renames?: MemberRename[] };
  return compileSchema(schema, renames);
}
