export * from '@statbook/core';
