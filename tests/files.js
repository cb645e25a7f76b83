// The binary files that the tests drop on the page.

import { strToU8, zipSync } from "fflate";

/** @param {Record<string, string>} files */
const zip = (files) => zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])));

/**
 * A workbook of `rows`, and perhaps of further sheets by their names. Texts such as 7:30 become time cells.
 * @param {(string | number)[][]} rows
 * @param {Record<string, (string | number)[][]>} others
 */
export function xlsx(rows, others = {}) {
  /** @param {string | number} value */
  const cell = (value) => {
    if (typeof value === "number") return `<c><v>${value}</v></c>`;
    const [, hours, minutes] = value.match(/^(\d+):(\d\d)$/) ?? [];
    if (hours) return `<c s="1"><v>${(Number(hours) * 60 + Number(minutes)) / 1440}</v></c>`;
    return `<c t="inlineStr"><is><t>${value.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</t></is></c>`;
  };
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const sheets = Object.entries({ Monday: rows, ...others });
  /** @param {(name: string, at: number) => string} entry */
  const each = (entry) => sheets.map(([name], at) => entry(name, at + 1)).join("");
  return zip({
    "_rels/.rels": `<Relationships><Relationship Id="b" Type="${relations}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${relations}"><sheets>${each((name, at) => `<sheet name="${name}" sheetId="${at}" r:id="s${at}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, at) => `<Relationship Id="s${at}" Type="${relations}/worksheet" Target="worksheets/sheet${at}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="20"/></cellXfs></styleSheet>',
    ...Object.fromEntries(sheets.map(([, rows], at) => [
      `xl/worksheets/sheet${at + 1}.xml`,
      `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData></worksheet>`,
    ])),
  });
}

/** On weekdays of March 2031, line 1 has 24 trips and line 2 has 12. On Saturdays, line 2 has 4. Each line's id is the other's name. */
export function feed() {
  const trips = [
    ["out", "2", "week", "station", "harbour", "06:00", "18:00"],
    ["back", "2", "week", "harbour", "station", "06:50", "18:50"],
    ["loop", "1", "week", "school", "school", "07:20", "19:20"],
    ["market", "1", "saturday", "school", "station", "09:00", "13:00"],
  ];
  /** @param {string} header @param {(trip: string[]) => string} row */
  const table = (header, row) => [header, ...trips.map(row)].join("\n");
  return zip({
    "gtfs/calendar.txt":
      "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20310303,20310331\nsaturday,0,0,0,0,0,1,0,20310303,20310331",
    "gtfs/routes.txt": "route_id,route_short_name\n2,1\n1,2",
    "gtfs/stops.txt": "stop_id,stop_name,stop_lat,stop_lon\nstation,Station,50,8\nharbour,Harbour,50.1,8\nschool,School,50,8.03",
    "gtfs/trips.txt": table("trip_id,route_id,service_id", (trip) => trip.slice(0, 3).join()),
    "gtfs/frequencies.txt": table("trip_id,start_time,end_time,headway_secs", ([id, , , , , first, last]) => `${id},${first}:00,${last}:00,3600`),
    "gtfs/stop_times.txt": table("trip_id,arrival_time,departure_time,stop_id,stop_sequence", ([id, , , from, to]) => `${id},0:00:00,0:00:00,${from},1\n${id},0:42:00,0:42:00,${to},2`),
  });
}
