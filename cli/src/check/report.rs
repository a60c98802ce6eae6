//! Prints findings as they are made, each problem with its remedy.

use std::io::Write;

use vitrine_shared::sources::Source;
use vitrine_shared::{Code, Error, tidy};

#[derive(Default)]
pub struct Report {
    pub failures: usize,
    /// The remedies that are a line of config.
    pub settings: Vec<String>,
}

/// A closed pipe is no reason to stop checking.
fn print(line: &str) {
    let _ = writeln!(std::io::stdout(), "{line}");
}

impl Report {
    pub fn heading(&self, text: &str) {
        print(text);
    }

    pub fn ok(&self, finding: &str) {
        print(&format!("  ok    {}", tidy(finding)));
    }

    /// Something that works, but not as well as it could or not once deployed.
    pub fn warn(&self, finding: &str, remedy: &str) {
        print(&format!("  warn  {}\n        {}", tidy(finding), tidy(remedy)));
    }

    pub fn fail(&mut self, finding: &str, remedy: &str) {
        self.failures += 1;
        print(&format!("  FAIL  {}\n        {}", tidy(finding), tidy(remedy)));
    }

    /// Notes a line of config, and returns it for the remedy's text.
    pub fn setting(&mut self, line: String) -> String {
        self.settings.push(line.clone());
        line
    }

    /// Reports a failed call, with the remedy that suits its kind.
    pub fn failed_call(&mut self, source: &Source, error: &Error) {
        let [username, password] = source.config.secret_names();
        let remedy = match error.code {
            Code::SourceUnreachable => {
                "Check the host and port in `url`, and that the server is running.".into()
            }
            Code::SourceTimeout => "Raise `timeout` (at most 25), or check for a firewall.".into(),
            _ if error.detail.contains("log-in") => format!("Set {username} and {password}."),
            _ if error.detail.contains("redirects") => {
                "Set `url` to the address that it redirects to.".into()
            }
            Code::SourceBadReply | Code::SourceRejectedRequest => {
                "Set `url` to the repository's API, not to one of its web pages.".into()
            }
            Code::QueryTooShort | Code::InvalidQuery => "Run again with --query and an ordinary word.".into(),
            _ => "Give this message to whoever runs the repository.".into(),
        };
        self.fail(&format!("A search failed: {}", source.redact(error.clone())), &remedy);
    }
}
