//! Prints findings as they are made, each problem with its remedy.

use std::io::Write;
use std::path::Path;

use vitrine_shared::config::Config;
use vitrine_shared::sources::Source;
use vitrine_shared::{Code, Error, tidy};

use crate::cloudflare::{self, Finding};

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

    /// Reports what Cloudflare would make of the folder. A remedy may be lines to paste, so it is printed as it is.
    pub fn folder(&mut self, folder: &Path, config: &Config) {
        for (at, Finding { stops_deploy, problem, remedy }) in
            cloudflare::findings(folder, config).iter().enumerate()
        {
            if at == 0 {
                print("\nOn Cloudflare");
            }
            self.failures += usize::from(*stops_deploy);
            print(&format!(
                "  {}  {}\n        {remedy}",
                if *stops_deploy { "FAIL" } else { "warn" },
                tidy(problem)
            ));
        }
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
