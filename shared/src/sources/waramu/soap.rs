//! Waramu's SOAP calls, its status codes, and the one session that all calls share.

use std::cell::{Cell, RefCell};

use crate::http::Request;
use crate::sources::repository::Repository;
use crate::xml::{self, Tree, bad_reply, escape};
use crate::{Code, Error};

/// The only operations there are, so none that changes a record can be called.
#[derive(Clone, Copy)]
pub enum Operation {
    NewSession,
    Identify,
    ListTypes,
    DescribeType,
    ListIdentifiers,
    GetResource,
    ListAttachments,
    GetAttachment,
}

impl Operation {
    /// Its name, and whether it takes the end user first.
    fn signature(self) -> (&'static str, bool) {
        match self {
            Self::NewSession => ("newSession", false),
            Self::Identify => ("Identify", false),
            Self::ListTypes => ("listTypes", false),
            Self::DescribeType => ("describeType", false),
            Self::ListIdentifiers => ("listIdentifiers", true),
            Self::GetResource => ("getResource", true),
            Self::ListAttachments => ("listAttachments", true),
            Self::GetAttachment => ("getAttachment", true),
        }
    }
}

const INVALID_SESSION: &str = "1";
const SERVER_FAILED: &str = "3";

/// Each status, the failure that it is, and its meaning. What is denied is as if it did not exist.
const STATUSES: &[(&str, Code, &str)] = &[
    (INVALID_SESSION, Code::SourceRejectedRequest, "the session is not valid"),
    ("2", Code::SourceRejectedRequest, "the log-in is missing or wrong"),
    (SERVER_FAILED, Code::SourceError, "the server failed"),
    ("4", Code::UnknownType, "there is no such type"),
    ("5", Code::NotFound, "there is no such resource"),
    ("6", Code::NotFound, "the resource takes no attachments"),
    ("7", Code::SourceRejectedRequest, "the guess `app_user` is not accepted"),
    ("8", Code::NotFound, "access is denied"),
    ("9", Code::NotFound, "there is no such attachment"),
    ("11", Code::SourceRejectedRequest, "a zip file is not valid"),
    ("12", Code::SourceRejectedRequest, "a file is not an IMS content package"),
    ("13", Code::InvalidQuery, "a value is outside its field's vocabulary"),
    ("14", Code::SourceRejectedRequest, "it could not parse the request; check the guess `query`"),
    ("21", Code::InvalidQuery, "the query names catalogues in two ways"),
    ("22", Code::QueryTooShort, "the query is empty"),
    ("101", Code::SourceRejectedRequest, "the schema exists already"),
];

#[derive(Default)]
pub struct Session {
    id: RefCell<String>,
    /// While one call logs in, the others wait, until this time at the latest.
    opening_until: Cell<f64>,
}

struct Opening<'a>(&'a Cell<f64>);

impl Drop for Opening<'_> {
    fn drop(&mut self) {
        self.0.set(0.0);
    }
}

impl Session {
    /// The `<response>`. A session that has expired is renewed, once.
    pub async fn call(
        &self,
        source: &Repository<'_>,
        operation: Operation,
        arguments: &[(&str, &str)],
    ) -> Result<Tree, Error> {
        let user = [("appUser", source.guess("app_user"))];
        let user = &user[..usize::from(operation.signature().1)];
        let mut expired = None;
        loop {
            let id = self.id_other_than(source, expired.as_deref().unwrap_or_default()).await?;
            let response = send(source, operation, &[user, &[("sessId", &id)], arguments].concat()).await?;
            if response.text_at("status") != INVALID_SESSION || expired.replace(id).is_some() {
                return succeeded(response, operation);
            }
        }
    }

    async fn id_other_than(&self, source: &Repository<'_>, expired: &str) -> Result<String, Error> {
        while source.http.now() < self.opening_until.get() {
            source.http.sleep(50).await;
        }
        let held = self.id.borrow().clone();
        if !held.is_empty() && held != expired {
            return Ok(held);
        }
        self.opening_until.set(source.http.now() + source.config.timeout);
        let _opening = Opening(&self.opening_until);
        let (username, password) =
            source.credentials.map_or(("", ""), |log_in| (&log_in.username, &log_in.password));
        let response = succeeded(
            send(source, Operation::NewSession, &[("uid", username), ("pwd", password)]).await?,
            Operation::NewSession,
        )?;
        let id = Some(response.text_at("sessionId"))
            .filter(|id| !id.is_empty())
            .ok_or_else(|| bad_reply("it has no <sessionId>"))?;
        self.id.replace(id.to_owned());
        Ok(id.to_owned())
    }
}

/// Whether the server answered that it could not do this one call.
pub fn is_own_failure(error: &Error) -> bool {
    error.code == Code::SourceError && error.detail.contains(&format!("has status \"{SERVER_FAILED}\""))
}

fn succeeded(response: Tree, operation: Operation) -> Result<Tree, Error> {
    let status = response.text_at("status");
    if status == "0" {
        return Ok(response);
    }
    let (code, meaning) = STATUSES
        .iter()
        .find(|(known, ..)| *known == status)
        .map_or((Code::SourceBadReply, "it is unknown"), |(_, code, meaning)| (*code, *meaning));
    let detail = format!(
        "{} has status \"{status}\": {meaning}. {}",
        operation.signature().0,
        response.text_at("message")
    );
    Err(Error::with_detail(code, detail))
}

async fn send(
    source: &Repository<'_>,
    operation: Operation,
    arguments: &[(&str, &str)],
) -> Result<Tree, Error> {
    let (name, namespace) = (operation.signature().0, source.guess("namespace"));
    let mut body = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?><s:Envelope xmlns:s=\"http://schemas.xmlsoap.org/soap/envelope/\"><s:Body>",
    );
    body.extend(["<w:", name, " xmlns:w=\""]);
    escape(namespace, &mut body);
    body.push_str("\">");
    for (argument, value) in arguments {
        body.extend(["<", argument, ">"]);
        escape(value, &mut body);
        body.extend(["</", argument, ">"]);
    }
    body.extend(["</w:", name, "></s:Body></s:Envelope>"]);
    let action =
        format!("\"{}\"", source.fill("soap_action", &[("namespace", namespace), ("operation", name)]));
    let reply = source
        .send(
            Request::post(source.config.url.to_string(), "text/xml; charset=utf-8", body)
                .with("SOAPAction", action),
        )
        .await?;

    // A fault comes with status 500. It is how getAttachment says no.
    let fault =
        (reply.status == 500).then(|| Tree::parse(&xml::decode(&reply.body, "", None).text).ok()).flatten();
    if let Some(reason) =
        fault.as_ref().map(|envelope| envelope.text_at("faultstring")).filter(|reason| !reason.is_empty())
    {
        let code =
            if matches!(operation, Operation::GetAttachment) { Code::NotFound } else { Code::SourceError };
        return Err(Error::with_detail(code, format!("{name} faults: {reason}")));
    }
    unwrap(source.document(&reply, "Envelope")?, operation)
}

/// The `<response>` may stand in the envelope as elements, or escaped as text. An attachment is bare base64.
fn unwrap(envelope: Tree, operation: Operation) -> Result<Tree, Error> {
    let mut inner = envelope
        .children
        .into_iter()
        .find(|child| child.is("Body"))
        .ok_or_else(|| bad_reply("it has no SOAP body"))?;
    while !inner.children.is_empty() && !inner.children.iter().any(|child| child.is("status")) {
        inner = inner.children.swap_remove(0);
    }
    match operation {
        _ if inner.children.is_empty() && inner.text.starts_with('<') => Tree::parse(&inner.text),
        Operation::GetAttachment if inner.children.is_empty() => Ok(Tree {
            children: vec![Tree { name: "status".into(), text: "0".into(), ..Tree::default() }, inner],
            ..Tree::default()
        }),
        _ => Ok(inner),
    }
}
