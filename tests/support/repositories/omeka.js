// Omeka Classic's API, after recordings of version 3.2.1 and its source: the parameters that each resource allows are in
// Omeka/Controller/Plugin/Api.php, and `search` is SQL's LIKE over element texts, or a tag that is a word of it or all of it, in Table/Item.php.
// `pageLimit` is the site's setting, and `isOff` turns the API off. A record's `more` lists further elements, and `file` changes its file.
import assert from "node:assert/strict";
import { json, missing, picture } from "./records.js";

const PARAMETERS = {
  items: "collection item_type featured public added_since modified_since owner tags excludeTags hasImage range search advanced",
  files: "item order size_greater_than has_derivative_image mime_type modified_since added_since",
};
const COMMON = "page per_page sort_field sort_dir pretty_print key";
const ELEMENTS = { title: "Title", maker: "Creator", date: "Date", material: "Material" };

const textsOf = (record) => [...Object.entries(ELEMENTS).map(([key, name]) => [name, record[key]]), ...(record.more ?? [])];

function like(pattern) {
  const literal = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
  const source = pattern.replace(/\\(.)|(.)/gsu, (_, escaped, plain) => ({ "%": ".*", _: "." })[plain] ?? literal(escaped ?? plain));
  return new RegExp(source, "isu");
}

export function omeka(repository) {
  repository.pageLimit = 50;
  const item = (record) => ({
    id: Number(record.id),
    public: true,
    item_type: { id: 6, name: record.type, resource: "item_types" },
    files: { count: 1, resource: "files" },
    tags: (record.subjects ?? []).map((name) => ({ name, resource: "tags" })),
    element_texts: textsOf(record).map(([name, text]) => ({ html: text?.startsWith("<a ") ?? false, text, element: { name, resource: "elements" } })),
  });
  const file = ({ id, file: own }) => {
    const at = (size) => `${repository.origin}/api/files/${size}/${id}.jpg`;
    return { id: Number(id), file_urls: { original: at("original"), fullsize: at("fullsize"), thumbnail: at("thumbnails") }, has_derivative_image: true, mime_type: "image/jpeg", order: null, ...own };
  };
  const matches = (record, { search = "", item_type: type = record.type }) =>
    record.type === type && (textsOf(record).some(([, text]) => like(search).test(text)) || [search, ...search.split(/\s+/)].some((tag) => record.subjects?.includes(tag)));

  return ({ path, params }) => {
    if (path.startsWith("api/files/")) return picture();
    const [, resource, id] = path.match(/^api\/api\/(site|items|files)(?:\/(\d+))?$/) ?? [];
    if (!resource) return missing();
    if (repository.isOff) return { ...json({ message: "API is disabled" }), status: 403 };
    if (resource === "site") return json({ omeka_version: "3.2.1", title: "Quay Museum" });
    const held = repository.records.filter(({ denied }) => !denied);
    if (id) return held.filter((record) => record.id === id).map((record) => json(item(record)))[0] ?? { ...json({ message: "Invalid record. Record not found." }), status: 404 };

    for (const name of params.keys()) assert.ok(`${PARAMETERS[resource]} ${COMMON}`.split(" ").includes(name), `no parameter ${name}`);
    const given = Object.fromEntries(params);
    const found = held.filter((record) => (resource === "files" ? record.id === given.item : matches(record, given)));
    if (given.sort_field === "Dublin Core,Title") found.sort((a, b) => a.title.localeCompare(b.title));
    const size = Math.min(repository.pageLimit, Number(given.per_page ?? Infinity));
    const page = found.slice((Number(given.page ?? 1) - 1) * size).slice(0, size);
    return { ...json(page.map(resource === "files" ? file : item)), headers: { "Omeka-Total-Results": found.length } };
  };
}
