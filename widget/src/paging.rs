//! Which page numbers the pager shows.

use vitrine_shared::limits;

/// The last page that has results and that a source will serve.
pub fn last_page(total: u32, per_page: u32) -> u32 {
    total.min(limits::DEPTH as u32).div_ceil(per_page.max(1)).max(1)
}

/// The first, the last, and those beside `current`. `None` stands for two or more left out.
pub fn page_numbers(current: u32, last: u32) -> Vec<Option<u32>> {
    let middle = current.min(last.saturating_sub(1)).max(2);
    let (mut numbers, mut previous) = (Vec::new(), 0);
    for page in [1, middle - 1, middle, middle + 1, last] {
        if page <= previous || page > last {
            continue;
        }
        if page > previous + 1 {
            numbers.push((page == previous + 2).then_some(page - 1));
        }
        numbers.push(Some(page));
        previous = page;
    }
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_stand_only_for_several_pages() {
        let shown = |current, last| {
            page_numbers(current, last).iter().map(|page| page.unwrap_or(0)).collect::<Vec<_>>()
        };
        assert_eq!(shown(1, 1), [1]);
        assert_eq!(shown(1, 9), [1, 2, 3, 0, 9]);
        assert_eq!(shown(4, 9), [1, 2, 3, 4, 5, 0, 9]);
        assert_eq!(shown(5, 9), [1, 0, 4, 5, 6, 0, 9]);
        assert_eq!(shown(9, 9), [1, 0, 7, 8, 9]);
    }

    #[test]
    fn no_page_is_offered_beyond_the_depth_limit() {
        assert_eq!(
            [last_page(0, 24), last_page(48, 24), last_page(49, 24), last_page(900_000, 24)],
            [1, 2, 3, 4167]
        );
    }
}
