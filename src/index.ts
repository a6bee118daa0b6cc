export * from '@statbook/core';
export * from '@statbook/store';
