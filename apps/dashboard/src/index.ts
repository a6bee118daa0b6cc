export { createHandler, type Handler, type HandlerOptions } from './handler.js';
export { type Dashboard, isLoopback, serveDashboard, type ServeOptions } from './serve.js';
