//! A list of numbers in which most take one byte, where a `Vec<u32>` takes four. A build holds millions.

const MORE: u8 = 0x80;

#[derive(Default)]
pub struct SmallNumbers(Vec<u8>);

impl SmallNumbers {
    pub fn push(&mut self, mut number: u32) {
        while number >= u32::from(MORE) {
            self.0.push(number as u8 | MORE);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        let number = |bytes: &[u8]| bytes.iter().rfold(0, |high, byte| high << 7 | u32::from(byte & !MORE));
        self.0.split_inclusive(|byte| *byte < MORE).map(number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_come_back_as_they_went_in() {
        let numbers = [0, 127, 128, 16_383, 16_384, u32::MAX, 1];
        let mut list = SmallNumbers::default();
        numbers.into_iter().for_each(|number| list.push(number));
        assert_eq!(list.iter().collect::<Vec<_>>(), numbers);
    }
}
