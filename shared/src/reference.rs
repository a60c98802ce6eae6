//! An item's `ref`. It ends up in shared links, so its format has a version.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};

use crate::{Code, Error, limits};

const VERSION_PREFIX: &str = "1.";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub source: String,
    pub id: String,
    /// Whatever else the protocol needs to find the item.
    pub clues: Vec<String>,
}

impl Reference {
    pub fn encode(&self) -> String {
        let parts: Vec<_> = [&self.source, &self.id].into_iter().chain(&self.clues).collect();
        let mut text = VERSION_PREFIX.to_owned();
        BASE64_URL_SAFE_NO_PAD.encode_string(serde_json::to_vec(&parts).unwrap_or_default(), &mut text);
        text
    }

    pub fn decode(text: &str) -> Result<Self, Error> {
        let parts: Option<Vec<String>> = Some(text)
            .filter(|text| text.len() <= limits::REF_BYTES)
            .and_then(|text| BASE64_URL_SAFE_NO_PAD.decode(text.strip_prefix(VERSION_PREFIX)?).ok())
            .and_then(|json| serde_json::from_slice(&json).ok());
        match parts.as_deref() {
            Some([source, id, clues @ ..]) => {
                Ok(Self { source: source.clone(), id: id.clone(), clues: clues.to_vec() })
            }
            _ => Err(Code::InvalidRef.into()),
        }
    }
}
