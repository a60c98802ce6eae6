//! Pauses calls to a source that keeps failing, then lets one through to see if it is back.

use vitrine_shared::config::SourceConfig;

use crate::Millis;

#[derive(Default)]
pub struct Breaker {
    failures_in_a_row: u32,
    paused_until: Millis,
}

impl Breaker {
    pub fn is_paused(&self, now: Millis) -> bool {
        now < self.paused_until
    }

    /// Whether a call may go now. The one that ends a pause holds the others back while it runs.
    pub fn admit(&mut self, now: Millis, config: &SourceConfig) -> bool {
        let admitted = !self.is_paused(now);
        if admitted {
            self.pause_if_failing(now, config);
        }
        admitted
    }

    pub fn succeeded(&mut self) {
        *self = Self::default();
    }

    pub fn failed(&mut self, now: Millis, config: &SourceConfig) {
        self.failures_in_a_row = self.failures_in_a_row.saturating_add(1);
        self.pause_if_failing(now, config);
    }

    fn pause_if_failing(&mut self, now: Millis, config: &SourceConfig) {
        if self.failures_in_a_row >= config.pause_after_failures {
            self.paused_until = now + f64::from(config.pause) * 1000.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use vitrine_shared::config::Config;

    use super::*;

    #[test]
    fn it_pauses_probes_and_recovers() {
        let text = "[[source]]\nname='a'\nkind='ibase'\nurl='http://a.test'\npause_after_failures=2\npause=1";
        let config = &Config::parse(text).unwrap().sources[0];
        let mut breaker = Breaker::default();
        breaker.failed(0.0, config);
        assert!(breaker.admit(0.0, config));
        breaker.failed(0.0, config);
        assert!(!breaker.admit(999.0, config));
        assert!(breaker.admit(1000.0, config));
        assert!(!breaker.admit(1001.0, config), "one probe at a time");
        breaker.succeeded();
        breaker.failed(1002.0, config);
        assert!(breaker.admit(1003.0, config));
    }
}
