//! Which search the visitor settled on, for the museum's analytics. Typing passes through many that they did not.

#[derive(Default)]
pub struct Settled {
    /// The words of the visitor's last search, until they are reported.
    unreported: Option<String>,
    is_settled: bool,
    reported: String,
}

impl Settled {
    pub fn begin(&mut self, text: &str) {
        if text != self.reported {
            self.reported.clear();
        }
        self.unreported = (!text.is_empty() && self.reported.is_empty()).then(|| text.into());
        self.is_settled = false;
    }

    pub fn settle(&mut self) {
        self.is_settled = true;
    }

    /// Whether the results for `text`, which are showing, are to be reported now.
    pub fn is_due(&mut self, text: &str) -> bool {
        let due = self.unreported.take_if(|own| self.is_settled && own == text);
        due.map(|text| self.reported = text).is_some()
    }
}
