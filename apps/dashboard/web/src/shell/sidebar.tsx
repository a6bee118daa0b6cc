import { Monitor, Moon, Sun } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Picker } from '../controls/picker.js';
import { Segmented } from '../controls/segmented.js';
import type { Connection } from '../data/live.js';
import { hrefOf, visit } from '../data/route.js';
import { useBook } from '../model/book-context.js';
import { Link } from '../ui/link.js';
import logo from './logo.svg';
import { applyTheme, savedTheme } from './theme.js';
import { type View, VIEWS } from './views.js';

const CONNECTION_WORDS: Readonly<Record<Connection, string>> = {
  connecting: 'Connecting',
  live: 'Live',
  offline: 'Offline',
  unreadable: 'Stalled',
};

function ThemeSwitch(): ReactNode {
  const [theme, setTheme] = useState(savedTheme);
  return (
    <Segmented
      label="Theme"
      choices={[
        ['system', <Monitor aria-hidden />, 'Follow the system'],
        ['light', <Sun aria-hidden />, 'Light'],
        ['dark', <Moon aria-hidden />, 'Dark'],
      ]}
      value={theme}
      onChange={(next) => {
        applyTheme(next);
        setTheme(next);
      }}
    />
  );
}

export function Sidebar({ current, connection }: { current: View; connection: Connection }): ReactNode {
  const { info, catalog } = useBook();
  const types = Object.keys(info.schema.records).map((name) => ({ value: name, title: name }));
  return (
    <header className="sidebar">
      <div className="brand">
        <img src={logo} alt="" width={32} height={32} />
        <div>
          <strong>Statbook</strong>
          <span className="clip muted" title={info.name}>
            {info.name.split(/[/\\]/).at(-1)}
          </span>
        </div>
      </div>
      <Picker label="Record type" choices={types} onPick={(type) => visit(hrefOf({ type }))}>
        {catalog.name}
      </Picker>
      <nav aria-label="Views">
        {VIEWS.filter(({ applies }) => applies?.(catalog) ?? true).map(({ name, title, Icon }) => (
          <Link
            key={name}
            to={{ type: catalog.name, view: name }}
            aria-current={title === current.title ? 'page' : undefined}
          >
            <Icon aria-hidden /> {title}
          </Link>
        ))}
      </nav>
      <div className="sidebar-foot">
        <span className={`connection ${connection}`} role="status">
          {CONNECTION_WORDS[connection]}
          {info.readOnly && <span className="tag">Read-only</span>}
        </span>
        <ThemeSwitch />
      </div>
    </header>
  );
}
