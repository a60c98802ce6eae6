//! One reply of an OAI-PMH server.

use vitrine_shared::http::status_error;
use vitrine_shared::xml::Tree;
use vitrine_shared::{Code, Error};

use crate::harvest::caller::refused;

pub struct Page {
    /// As it came, to be kept.
    pub text: String,
    pub date: String,
    /// The element that is named for the verb. Empty when no record matches.
    pub body: Tree,
    /// Absent at the end of a list.
    pub token: Option<String>,
    /// How many records the whole list is said to have.
    pub claimed: Option<usize>,
}

pub struct Entry<'a> {
    pub id: &'a str,
    pub is_deleted: bool,
    pub metadata: Option<&'a Tree>,
}

pub fn child<'a>(parent: &'a Tree, name: &str) -> Option<&'a Tree> {
    parent.children.iter().find(|child| child.is(name))
}

pub fn has_expired(error: &Error) -> bool {
    error.detail.contains("badResumptionToken")
}

impl Page {
    /// The protocol has its errors come inside a 200. Some servers, such as Invenio, send them under a 4xx.
    pub fn of_reply(status: u16, text: String) -> Result<Self, Error> {
        let is_own_error =
            (400..500).contains(&status) && text.contains("OAI-PMH") && text.contains("error code=");
        if status == 200 || is_own_error { Self::read(text) } else { Err(status_error(status)) }
    }

    pub fn matches_nothing(&self) -> bool {
        self.body.name.is_empty()
    }

    pub fn read(text: String) -> Result<Self, Error> {
        let mut root = Tree::parse_export(&text)?;
        if !root.is("OAI-PMH") {
            return Err(Error::with_detail(
                Code::SourceBadReply,
                format!("it starts with <{}>, and not <OAI-PMH>", root.name),
            ));
        }
        let date = child(&root, "responseDate").map(|date| date.text.clone()).unwrap_or_default();
        let body = match child(&root, "error") {
            Some(error) if error.attribute("code") == "noRecordsMatch" => Tree::default(),
            Some(error) => {
                return Err(refused(&format!("it answers {}: {}", error.attribute("code"), error.text)));
            }
            None => {
                root.children.retain(|child| !child.is("responseDate") && !child.is("request"));
                root.children
                    .pop()
                    .ok_or_else(|| Error::with_detail(Code::SourceBadReply, "it answers nothing"))?
            }
        };
        let resumption = child(&body, "resumptionToken");
        let token = resumption.map(|token| token.text.clone()).filter(|token| !token.is_empty());
        let claimed = resumption.and_then(|token| token.attribute("completeListSize").trim().parse().ok());
        Ok(Self { text, date, body, token, claimed })
    }

    /// Of ListRecords or ListIdentifiers.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.body.children.iter().filter_map(|listed| {
            let header = if listed.is("header") { listed } else { child(listed, "header")? };
            let id = child(header, "identifier").map(|id| id.text.as_str()).filter(|id| !id.is_empty())?;
            Some(Entry {
                id,
                is_deleted: header.attribute("status") == "deleted",
                metadata: child(listed, "metadata"),
            })
        })
    }
}
