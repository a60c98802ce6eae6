//! How well each job is filled, counted from the items themselves.

use vitrine_shared::roles::Role;
use vitrine_shared::{Item, Media};

use crate::text::{excerpt, share};
use crate::values::is_web_address;

#[derive(Default)]
pub struct Tallies {
    items: usize,
    pub covered: usize,
    /// In the order of [`Role::ALL`].
    jobs: [JobTally; Role::ALL.len()],
    dates_understood: usize,
    /// Dates with a digit and no years. With no digit, as in "n.d.", there was no year to find.
    dates_unclear: usize,
    unclear_example: String,
    /// The earliest and the latest year.
    span: Option<[i32; 2]>,
}

#[derive(Default)]
struct JobTally {
    filled: usize,
    sample: String,
}

impl Tallies {
    pub fn add(&mut self, item: &Item) {
        self.items += 1;
        self.covered += usize::from(item.cover.is_some() && item.has_picture());
        for (role, tally) in Role::ALL.into_iter().zip(&mut self.jobs) {
            let value = value_for(item, role);
            tally.filled += usize::from(!value.is_empty());
            if tally.sample.is_empty() {
                tally.sample = excerpt(value, 36);
            }
        }
        if let Some([first, last]) = item.years {
            let span = self.span.get_or_insert([first, last]);
            *span = [span[0].min(first), span[1].max(last)];
        }
        if item.years.is_some() && !item.date.is_empty() {
            self.dates_understood += 1;
        } else if item.date.contains(|c: char| c.is_ascii_digit()) {
            self.dates_unclear += 1;
            if self.unclear_example.is_empty() {
                self.unclear_example = format!(", such as \"{}\"", excerpt(&item.date, 40));
            }
        }
    }

    /// For an item whose pictures all turn out to be broken.
    pub fn lose_picture(&mut self) {
        self.jobs[Role::Picture as usize].filled -= 1;
    }

    /// The share of the items that have the job filled, and a sample.
    pub fn of(&self, role: Role) -> (String, &str) {
        let tally = &self.jobs[role as usize];
        (share(tally.filled, self.items), &tally.sample)
    }

    pub fn dates(&self) -> Option<String> {
        let Self { dates_understood: understood, dates_unclear: unclear, unclear_example: example, .. } =
            self;
        let dated = Some(self.jobs[Role::Date as usize].filled).filter(|dated| *dated > 0)?;
        let (share, yearless) = (100.0 * *understood as f64 / dated as f64, dated - understood - unclear);
        let span =
            self.span.map(|[first, last]| format!(" They run from {first} to {last}.")).unwrap_or_default();
        Some(format!(
            "Dates: {understood} of {dated} understood ({share:.1}%); {yearless} name no year; {unclear} are unclear{example}.{span}"
        ))
    }
}

fn value_for(item: &Item, role: Role) -> &str {
    fn first(list: &[Media]) -> &str {
        let src = list.first().map_or("", |media| &media.src);
        if is_web_address(src) { src } else { src.rsplit(['/', '\\']).next().unwrap_or(src) }
    }
    match role {
        Role::Id => &item.id,
        Role::Number => &item.number,
        Role::Title => &item.title,
        Role::Maker => &item.maker,
        Role::Date => &item.date,
        Role::Type => &item.item_type,
        Role::Subjects => item.subjects.first().map_or("", String::as_str),
        Role::Picture => first(&item.images),
        Role::Sound => first(&item.sounds),
        Role::Video => first(&item.videos),
        Role::Link => &item.url,
    }
}
