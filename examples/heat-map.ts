// Positions counted in the cells of a grid that has no edges. It is all in memory, and only visited cells take room.
import { matrix, Matrix } from 'statbook';

const CELL_SIZE = 10;

const grid = new Matrix(matrix({ activities: 'open', properties: { visits: {}, topSpeed: { rule: 'max' } } }));

// Rounding down, not towards zero, keeps the cells beside each axis the same size as the rest.
const cellAt = (x: number, y: number): string => `${Math.floor(x / CELL_SIZE)},${Math.floor(y / CELL_SIZE)}`;

/** The visits to the 3 × 3 cells around a position, north first. A cell never visited reads as 0. */
function neighbourhood(x: number, y: number): number[][] {
  const steps = [-CELL_SIZE, 0, CELL_SIZE];
  return steps.map((south) => steps.map((east) => grid.get(cellAt(x + east, y - south), 'visits')));
}

// A walk that spirals outwards from the origin, faster as it goes.
for (let step = 1; step <= 500; step++) {
  const [radius, angle] = [step / 15, step / 10];
  const cell = cellAt(radius * Math.cos(angle), radius * Math.sin(angle));
  grid.add(cell, 'visits');
  grid.submit(cell, 'topSpeed', Math.round(radius));
}

const cells = Object.entries(grid.column('visits')).sort(([, one], [, other]) => other - one);
console.log(`${grid.total('visits')} positions in ${cells.length} cells`);
for (const [cell] of cells.slice(0, 3)) console.log(`Cell ${cell}:`, grid.row(cell));

console.log('Around (-25, -15):');
for (const row of neighbourhood(-25, -15)) console.log(row.map((visits) => String(visits).padStart(4)).join(''));
