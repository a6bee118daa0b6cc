/** Units as JSON would write their value, where `scale` units make 1. A float would not hold the largest. */
export function formatValue(units: number, isFlag: boolean, scale: number): string {
  if (isFlag) return String(units !== 0);
  if (scale === 1) return String(units);
  const decimals = Math.round(Math.log10(scale));
  const digits = String(Math.abs(units)).padStart(decimals + 1, '0');
  const fraction = digits.slice(-decimals).replace(/0+$/, '');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -decimals)}${fraction && `.${fraction}`}`;
}
