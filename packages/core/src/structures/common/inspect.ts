/** The method that Node's `console.log` looks for. Without it, a class whose fields are private prints as empty. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
