mod support;

use proptest::prelude::*;
use vitrine_shared::federation::deal;

proptest! {
    #![proptest_config(support::seeded(256))]

    #[test]
    fn any_window_is_a_slice_of_one_order(totals in prop::collection::vec(0u32..40, 1..6), start in 0u32..220, length in 0u32..50) {
        let in_round = |round: u32| (0..totals.len()).map(move |source| (source, round));
        let all = (0..40).flat_map(in_round).filter(|(source, round)| *round < totals[*source]);
        let expected: Vec<_> = all.skip(start as usize).take(length as usize).collect();
        prop_assert_eq!(deal(&totals, start..start + length), expected);
    }
}
