// Items that start at condition 100 and all wear on each tick, and a trade that happens whole or not at all.
import { counters, defineSchema, matrix, open, StatbookError } from 'statbook';

const schema = defineSchema({
  records: {
    player: {
      purse: counters({ coins: { initial: 50, min: 0 } }),
      items: matrix({
        activities: 'open',
        properties: { owned: { type: 'flag' }, condition: { initial: 100, min: 0, max: 100, clamp: true } },
      }),
    },
  },
});

const book = await open(':memory:', { schema });
const players = book.records('player');

async function give(id: string, item: string): Promise<void> {
  await players.set(id, `items.${item}.owned`, true);
}

async function tick(): Promise<void> {
  await players.updateAll({ add: { 'items.*.condition': -30 }, wildcard: true });
}

async function sell(item: string, seller: string, buyer: string, price: number): Promise<void> {
  const owned = `items.${item}.owned` as const;
  const condition = `items.${item}.condition` as const;
  const seen = await players.get(seller, condition);
  try {
    await book.apply([
      {
        type: 'player',
        id: seller,
        // Refuses the trade if the item was sold or worn since it was read.
        if: { all: [owned], atLeast: { [condition]: seen } },
        reset: [`items.${item}.*`],
        add: { 'purse.coins': price },
      },
      {
        type: 'player',
        id: buyer,
        if: { none: [owned] },
        set: { [owned]: true, [condition]: seen },
        add: { 'purse.coins': -price },
      },
    ]);
    console.log(`${buyer} buys the ${item} for ${price}`);
  } catch (error) {
    if (!(error instanceof StatbookError)) throw error;
    console.log(`${buyer} cannot buy the ${item} for ${price}: ${error.code} at ${error.path}`);
  }
}

async function showPlayers(): Promise<void> {
  for (const id of await players.find()) {
    const { purse, items } = await players.get(id);
    const held = Object.entries(items).map(([item, { condition }]) => `${item} ${condition}%`);
    console.log(`  ${id}: ${purse.coins} coins, ${held.join(', ')}`);
  }
}

await give('ace', 'sword');
await give('bolt', 'lamp');
await tick();
await give('ace', 'shield');
console.log('After one tick, and a new shield:');
await showPlayers();

await sell('sword', 'ace', 'bolt', 80);
await sell('sword', 'ace', 'bolt', 20);
await sell('sword', 'ace', 'bolt', 20);
await showPlayers();

for (let count = 0; count < 3; count++) await tick();
console.log('After three more ticks:');
await showPlayers();
await book.close();
