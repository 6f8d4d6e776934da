// The least that counts as an XLSX file.

import { strToU8, zipSync } from "fflate";

const KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function worksheet(rows) {
  const cell = (value) =>
    typeof value === "number"
      ? `<c><v>${value}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const data = rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("");
  return `<worksheet><sheetData>${data}</sheetData></worksheet>`;
}

/** From the rows of each worksheet, by its name. */
export function workbook(worksheets) {
  const names = Object.keys(worksheets);
  const link = (id, kind, target) =>
    `<Relationship Id="${id}" Type="${KINDS}/${kind}" Target="${target}"/>`;
  const links = names.map((name) => link(name, "worksheet", `worksheets/${name}.xml`)).join("");
  const sheets = names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join("");
  const files = [
    [
      "_rels/.rels",
      `<Relationships>${link("a", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    ],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${links}</Relationships>`],
    ["xl/workbook.xml", `<workbook xmlns:r="${KINDS}"><sheets>${sheets}</sheets></workbook>`],
    ...names.map((name) => [`xl/worksheets/${name}.xml`, worksheet(worksheets[name])]),
  ];
  return zipSync(Object.fromEntries(files.map(([path, xml]) => [path, strToU8(xml)])));
}
