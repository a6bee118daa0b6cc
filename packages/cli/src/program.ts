import { Argument, Command as Parser, Option, type ParseOptionsResult } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { COMMAND_TABLE, FAMILIES } from './commands/index.js';
import { BOOK_OPTIONS } from './input/common.js';
import { type Command, type Entry, isOption, type Parameter } from './session/command.js';
import { usageError } from './session/errors.js';
import type { Host } from './session/host.js';

export type Action = (command: Command, given: Record<string, unknown>) => Promise<void>;

const HELP_WIDTH = 100;
const FOOTER = `
Start with "statbook demo". For options and examples: "statbook help <command>".
Exit status: 0 done, 1 refused or failed, 2 wrong usage.`;

/**
 * Every option but `-h` has two dashes, so a word with one is an argument: ids such as `-Nx7q` are common.
 * `help x` is read as `x --help`, since the parser's own help command would not load `x`.
 */
class LineParser extends Parser {
  override createCommand(name?: string): Parser {
    return new LineParser(name);
  }

  override parseOptions(words: string[]): ParseOptionsResult {
    const { operands, unknown } = super.parseOptions(words);
    if (this.commands.length > 0) {
      const [first, topic] = operands;
      if (first !== 'help') return { operands, unknown };
      const isKnown = topic === undefined || this.commands.some((parser) => parser.name() === topic);
      return { operands: operands.slice(1), unknown: isKnown ? ['--help'] : [] };
    }
    const end = unknown.includes('--') ? unknown.indexOf('--') : unknown.length;
    const options = unknown.slice(0, end).filter((word) => word === '-h' || word.startsWith('--'));
    if (options.length > 0) return { operands, unknown: options };
    return { operands: [...operands, ...unknown.toSpliced(end, 1)], unknown: [] };
  }
}

/** Tells the parser of a parameter, and gives the list that its words will be put in. */
function declare(parser: Parser, parameter: Parameter): string[] {
  const { syntax, help, choices } = parameter;
  const words: string[] = [];
  const collect = (word = ''): void => {
    if (choices?.includes(word) === false)
      throw usageError(`${syntax} takes one of ${choices.join(', ')}, got ${JSON.stringify(word)}.`);
    // With an empty variable, `--reason $why --dry-run` would otherwise write for real.
    if (isOption(parameter) && parser.options.some(({ long }) => long === word))
      throw usageError(`${syntax} needs a value, got the option ${word}.`);
    words.push(word);
  };
  const description = choices ? `${help}: ${choices.join(', ')}` : help;
  if (isOption(parameter)) {
    const option = new Option(syntax, description);
    parser.addOption(option).on(`option:${option.name()}`, collect);
  } else parser.addArgument(new Argument(syntax, description).argParser(collect));
  return words;
}

async function prepare(parser: Parser, entry: Entry, action: Action): Promise<void> {
  const { default: command } = await entry.load();
  const declared = Object.entries(command.takes).map(([name, one]) => [name, one, declare(parser, one)] as const);
  if (command.usage !== undefined) parser.usage(command.usage);
  parser
    .description([`${entry.summary}.`, command.details].filter(Boolean).join('\n\n'))
    .addHelpText('after', `\nExamples:\n${command.examples.map((example) => `  ${example}`).join('\n')}`)
    .action(() => action(command, Object.fromEntries(declared.map(([name, { read }, words]) => [name, read(words)]))));
}

/** The parser of a whole command line. It throws where it would exit, and leaves errors for its caller to print. */
export function createProgram({ stdout, stderr }: Host, action: Action): Parser {
  const entries = new Map<Parser, Entry>();
  const prepareChosen = async (_parent: Parser, chosen: Parser): Promise<void> => {
    const entry = entries.get(chosen);
    if (entry !== undefined) await prepare(chosen, entry, action);
  };
  const helpWidth = (): number => Math.min(stdout.columns ?? HELP_WIDTH, HELP_WIDTH);
  const program = new LineParser('statbook')
    .description('Stats and flags for every player, tenant or device, in SQLite or PostgreSQL.')
    .exitOverride()
    .helpCommand(false)
    .helpOption('-h, --help', 'show this help')
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (parser) => parser.name() })
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: () => undefined,
      getOutHelpWidth: helpWidth,
      getErrHelpWidth: helpWidth,
    })
    .addHelpText('after', FOOTER)
    .hook('preSubcommand', prepareChosen);
  for (const { syntax, help } of BOOK_OPTIONS) program.option(syntax, help);
  program.version(manifest.version, '--version', 'show the version');

  const family = (name: string): Parser =>
    program.commands.find((parser) => parser.name() === name) ??
    program
      .command(name)
      .description(FAMILIES[name] ?? '')
      .hook('preSubcommand', prepareChosen);
  for (const [heading, section] of Object.entries(COMMAND_TABLE)) {
    program.commandsGroup(`${heading}:`);
    for (const entry of section) {
      const [first = '', second] = entry.name.split(' ');
      const parser = second === undefined ? program.command(first) : family(first).command(second);
      entries.set(parser.summary(entry.summary), entry);
    }
  }
  return program;
}
