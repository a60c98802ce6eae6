//! Exports often have a bare height and width, and their unit in a column apart. Alone, those mean nothing.

use crate::Field;

const UNIT_LABELS: [&str; 2] = ["unit", "units"];

pub struct Measures<'a> {
    /// The fields that are about size.
    sizes: Vec<&'a Field>,
    unit: Option<&'a Field>,
}

fn is_of_a_number(c: char) -> bool {
    c.is_ascii_digit() || matches!(c, '.' | ',')
}

fn bare_number(field: &Field) -> Option<&str> {
    match field.values.as_slice() {
        [only] if only.chars().all(is_of_a_number) => Some(only),
        _ => None,
    }
}

impl<'a> Measures<'a> {
    pub fn new(sizes: Vec<&'a Field>, all: &'a [Field]) -> Self {
        let has_bare_number = sizes.iter().any(|size| bare_number(size).is_some());
        let is_unit = |field: &&Field| {
            let is_called = |label: &&str| {
                field.label.eq_ignore_ascii_case(label) || field.name.eq_ignore_ascii_case(label)
            };
            field.values.len() == 1 && UNIT_LABELS.iter().any(is_called)
        };
        Self { unit: all.iter().find(is_unit).filter(|_| has_bare_number), sizes }
    }

    fn number_of<'f>(&self, field: &'f Field) -> Option<&'f str> {
        bare_number(field).filter(|_| self.sizes.iter().any(|size| std::ptr::eq(*size, field)))
    }

    /// Whether it is the unit, or a number that the dimensions give in words.
    pub fn is_spare(&self, field: &Field) -> bool {
        let is_in_words = |number: &str| {
            let worded = self.sizes.iter().filter(|size| bare_number(size).is_none());
            let mut texts = worded.flat_map(|size| &size.values);
            texts.any(|text| text.split(|c| !is_of_a_number(c)).any(|own| own == number))
        };
        self.unit.is_some_and(|unit| std::ptr::eq(unit, field))
            || self.number_of(field).is_some_and(is_in_words)
    }

    pub fn unit_of(&self, field: &Field) -> Option<&'a str> {
        self.number_of(field).and(self.unit).map(|unit| unit.values[0].as_str())
    }
}
