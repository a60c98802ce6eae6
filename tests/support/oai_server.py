"""The oai-repo library as a server on loopback: `oai_server.py RECORDS.json LIDO.xml`. It prints its address.

The records are read again for each request, so that a test can change them. Each request is logged on standard error.
"""

import copy
import json
import sys
from datetime import datetime
from urllib.parse import parse_qsl
from wsgiref.simple_server import make_server

import oai_repo
from lxml import etree

OAI_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"
DC = "http://purl.org/dc/elements/1.1/"
LIDO = "http://www.lido-schema.org"


def records() -> dict[str, dict]:
    with open(sys.argv[1], encoding="utf-8") as file:
        return {record["id"]: record for record in json.load(file)}


class Collection(oai_repo.DataInterface):
    limit = 10

    def get_identify(self) -> oai_repo.Identify:
        identity = oai_repo.Identify()
        identity.repository_name = "Quay Museum"
        identity.base_url = "https://museum.example/oai"
        identity.admin_email = ["web@museum.example"]
        identity.earliest_datestamp = "2020-01-01"
        identity.deleted_record = "no"
        identity.granularity = "YYYY-MM-DD"
        return identity

    def is_valid_identifier(self, identifier: str) -> bool:
        return identifier in records()

    def get_metadata_formats(self, identifier: str | None = None) -> list[oai_repo.MetadataFormat]:
        formats = [oai_repo.MetadataFormat("oai_dc", "http://www.openarchives.org/OAI/2.0/oai_dc.xsd", OAI_DC)]
        if any("lido" in record for record in records().values()):
            formats.append(oai_repo.MetadataFormat("lido", f"{LIDO}/schema/v1.0/lido-v1.0.xsd", LIDO))
        return formats

    def get_record_header(self, identifier: str) -> oai_repo.RecordHeader:
        record = records()[identifier]
        return oai_repo.RecordHeader(identifier, record["changed"], [record["set"]])

    def get_record_metadata(self, identifier: str, metadataprefix: str) -> etree._Element:
        record = records()[identifier]
        if metadataprefix == "lido":
            return copy.deepcopy(list(etree.parse(sys.argv[2]).iter(f"{{{LIDO}}}lido"))[record["lido"]])
        terms = etree.Element(f"{{{OAI_DC}}}dc", nsmap={"oai_dc": OAI_DC, "terms": DC})
        for name, text in record["terms"]:
            etree.SubElement(terms, f"{{{DC}}}{name}").text = text
        return terms

    def get_record_abouts(self, identifier: str) -> list:
        return []

    def list_identifiers(
        self,
        metadataprefix: str,
        filter_from: datetime | None = None,
        filter_until: datetime | None = None,
        filter_set: str | None = None,
        cursor: int = 0,
    ) -> tuple[list[str], int, None]:
        since = filter_from.date().isoformat() if filter_from else ""
        found = [
            identifier
            for identifier, record in records().items()
            if record["changed"] >= since and filter_set in (None, record["set"])
        ]
        return found[cursor : cursor + self.limit], len(found), None


def answer(environ: dict, start_response) -> list[bytes]:
    reply = oai_repo.OAIRepository(Collection()).process(dict(parse_qsl(environ["QUERY_STRING"])))
    start_response("200 OK", [("Content-Type", "text/xml; charset=utf-8")])
    return [bytes(reply)]


with make_server("127.0.0.1", 0, answer) as server:
    print(f"http://127.0.0.1:{server.server_port}/oai", flush=True)
    server.serve_forever()
