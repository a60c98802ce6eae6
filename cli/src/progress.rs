//! Progress bars. They show only on a terminal, and leave nothing behind.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

const BAR: &str = "{msg} [{bar:30}] {human_pos} of {human_len}, {eta} left";
const BETWEEN_LINES: Duration = Duration::from_secs(10);

fn set_template(bar: &ProgressBar, template: &str) {
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("=> "));
    }
}

/// A bar for `count` things, or a spinner when their number is not known.
pub fn start(step: impl Into<Cow<'static, str>>, count: Option<usize>) -> ProgressBar {
    let (bar, template) = match count {
        Some(count) => (ProgressBar::new(count as u64), BAR),
        None => (ProgressBar::new_spinner(), "{msg} {spinner} {elapsed}"),
    };
    set_template(&bar, template);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar.with_message(step).with_finish(ProgressFinish::AndClear)
}

/// A step that may take many minutes. With no terminal, as under a scheduler, it prints a line now and then.
pub struct Step {
    bar: ProgressBar,
    last_line: Instant,
}

impl Step {
    pub fn start(name: impl Into<Cow<'static, str>>, count: Option<usize>) -> Self {
        Self { bar: start(name, count), last_line: Instant::now() }
    }

    /// `count` is given once it is known, and whenever it changes.
    pub fn reach(&mut self, done: usize, count: Option<usize>) {
        if let Some(count) = count.filter(|count| self.bar.length() != Some(*count as u64)) {
            set_template(&self.bar, BAR);
            self.bar.set_length(count as u64);
        }
        self.bar.set_position(done as u64);
        if self.bar.is_hidden() && self.last_line.elapsed() >= BETWEEN_LINES {
            let left = |count| format!(" of {count}, about {} left", HumanDuration(self.bar.eta()));
            eprintln!("{}: {done}{}", self.bar.message(), self.bar.length().map(left).unwrap_or_default());
            self.last_line = Instant::now();
        }
    }
}
