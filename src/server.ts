export {
  createHandler,
  type Dashboard,
  type Handler,
  type HandlerOptions,
  serveDashboard,
  type ServeOptions,
} from '@statbook/dashboard';
