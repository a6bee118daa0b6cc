import { Check, Copy } from 'lucide-react';
import { type ReactNode, useState } from 'react';

const TOKENS = /('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|\b(?:import|from|const|await)\b|^(?:export|statbook|curl))/m;

const kindOf = (token: string): string => (/^['"]/.test(token) ? 'code-text' : 'code-keyword');

export function Code({ label, children: code }: { label: string; children: string }): ReactNode {
  const [copied, setCopied] = useState<string>();
  // Browsers keep the clipboard from pages served over plain HTTP beyond this machine.
  const canCopy = isSecureContext;
  return (
    <div className="code">
      <pre tabIndex={0} role="group" aria-label={label}>
        {code.split(TOKENS).map((part, index) =>
          index % 2 === 0 ? (
            part
          ) : (
            <span key={index} className={kindOf(part)}>
              {part}
            </span>
          ),
        )}
      </pre>
      {canCopy && (
        <button
          className="button icon"
          aria-label={copied === code ? 'Copied' : `Copy ${label}`}
          onClick={() => void navigator.clipboard.writeText(code).then(() => setCopied(code))}
        >
          {copied === code ? <Check aria-hidden /> : <Copy aria-hidden />}
        </button>
      )}
    </div>
  );
}
