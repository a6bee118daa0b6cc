import { createContext, use } from 'react';
import type { AboutResponse } from '../../../src/protocol/messages.js';
import type { Catalog } from './catalog.js';

export interface OpenBook {
  readonly info: AboutResponse;
  /** The record type on screen. */
  readonly catalog: Catalog;
  /** The book's clock, which may differ from the browser's. */
  readonly nowMs: () => number;
}

export const BookContext = createContext<OpenBook | undefined>(undefined);

export function useBook(): OpenBook {
  const book = use(BookContext);
  if (book === undefined) throw new Error('A view was drawn before its book had loaded.');
  return book;
}

export const useCatalog = (): Catalog => useBook().catalog;
