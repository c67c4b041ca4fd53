export interface LineItem {
  orderKey: number;
  partKey: number;
  quantity: number;
  price: number;
  discount: number;
  tax: number;
  returnFlag: string;
  lineStatus: string;
  shipDate: string;
  shipMode: string;
}

export function parseLineItem(line: string): LineItem {
  const fields = line.split("|");
  return {
    orderKey: parseInt(fields[0], 10),
    partKey: parseInt(fields[1], 10),
    quantity: parseFloat(fields[4]),
    price: parseFloat(fields[5]),
    discount: parseFloat(fields[6]),
    tax: parseFloat(fields[7]),
    returnFlag: fields[8],
    lineStatus: fields[9],
    shipDate: fields[10],
    shipMode: fields[14],
  };
}
