import { Award, Braces, Database, Grid3x3, LayoutDashboard, type LucideIcon, Trophy, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Catalog } from '../model/catalog.js';
import { BoardPage } from '../views/board/board-page.js';
import { DataPage } from '../views/data/data-page.js';
import { FlagsPage } from '../views/flags/flags-page.js';
import { MatrixPage } from '../views/matrix/matrix-page.js';
import { OverviewPage } from '../views/overview/overview-page.js';
import { SchemaPage } from '../views/schema/schema-page.js';
import { SubjectPage } from '../views/subject/subject-page.js';
import { SubjectsPage } from '../views/subjects/subjects-page.js';

export interface View {
  /** The `view` of its address. */
  readonly name: string;
  readonly title: string;
  readonly Icon: LucideIcon;
  readonly Page: () => ReactNode;
  /** Whether the menu lists it for this record type. Default: it does. */
  readonly applies?: (catalog: Catalog) => boolean;
}

const overview: View = { name: '', title: 'Overview', Icon: LayoutDashboard, Page: OverviewPage };

export const VIEWS: readonly View[] = [
  overview,
  { name: 'board', title: 'Leaderboards', Icon: Trophy, Page: BoardPage },
  { name: 'flags', title: 'Flags', Icon: Award, Page: FlagsPage, applies: (type) => type.groupsOf('flags').length > 0 },
  {
    name: 'matrix',
    title: 'Matrix',
    Icon: Grid3x3,
    Page: MatrixPage,
    applies: (type) => type.groupsOf('matrix').length > 0,
  },
  { name: 'subjects', title: 'Subjects', Icon: Users, Page: SubjectsPage },
  { name: 'subject', title: 'Subjects', Icon: Users, Page: SubjectPage, applies: () => false },
  { name: 'data', title: 'Data', Icon: Database, Page: DataPage },
  { name: 'schema', title: 'Schema', Icon: Braces, Page: SchemaPage },
];

export const viewNamed = (name: string | undefined): View => VIEWS.find((view) => view.name === name) ?? overview;
