import { FileUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';

export function DropZone({ onFile }: { onFile: (file: File) => void }): ReactNode {
  const [isOver, setOver] = useState(false);
  const take = (files: FileList | null): void => {
    if (files?.[0] !== undefined) onFile(files[0]);
  };
  return (
    <label
      className={isOver ? 'drop-zone is-over' : 'drop-zone'}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take(event.dataTransfer.files);
      }}
    >
      <FileUp aria-hidden />
      <strong>Drop a file here, or choose one</strong>
      <span className="muted">
        CSV, TSV, Excel, JSON, JSON Lines, HTML or SQLite, up to 10 MB. You see a preview first.
      </span>
      <input className="unseen" type="file" onChange={({ target }) => take(target.files)} />
    </label>
  );
}
