//! The isolate's own cache: least recently used goes first, within a budget of bytes.

use lru::LruCache;

/// What an entry costs beyond its key and value: the map's node, the `Rc`, the allocator's slack.
const OVERHEAD_BYTES: usize = 200;

pub struct Memory<V> {
    entries: LruCache<String, (V, usize)>,
    bytes: usize,
    budget: usize,
}

impl<V: Clone> Memory<V> {
    pub fn new(budget: usize) -> Self {
        Self { entries: LruCache::unbounded(), bytes: 0, budget }
    }

    pub fn get(&mut self, key: &str) -> Option<V> {
        self.entries.get(key).map(|(value, _)| value.clone())
    }

    /// A value of more than an eighth of the budget is not kept, though it still ousts the old one.
    pub fn put(&mut self, key: &str, value: V, value_bytes: usize) {
        self.bytes -= self.entries.pop(key).map_or(0, |(_, bytes)| bytes);
        let bytes = key.len() + value_bytes + OVERHEAD_BYTES;
        if bytes > self.budget / 8 {
            return;
        }
        self.bytes += bytes;
        self.entries.put(key.to_owned(), (value, bytes));
        while self.bytes > self.budget
            && let Some((_, (_, freed))) = self.entries.pop_lru()
        {
            self.bytes -= freed;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_budget_holds_and_what_is_used_stays() {
        let mut memory = Memory::new(10_000);
        memory.put("hot", 0, 797);
        for number in 100..200 {
            memory.put(&number.to_string(), number, 797);
            assert_eq!(memory.get("hot"), Some(0));
        }
        assert_eq!((memory.bytes, memory.entries.len()), (10_000, 10));
        assert_eq!((memory.get("190"), memory.get("191")), (None, Some(191)));
    }

    #[test]
    fn an_oversized_value_does_not_leave_the_old_one_standing() {
        let mut memory = Memory::new(10_000);
        memory.put("key", 1, 10);
        memory.put("key", 2, 5_000);
        assert_eq!((memory.get("key"), memory.bytes), (None, 0));
    }
}
