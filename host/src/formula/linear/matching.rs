//! A nonzero entry for each row of a sparse matrix, no two in one column.
//!
//! Hopcroft and Karp's algorithm, in O(entries √rows). petgraph's matching is for general graphs,
//! and is quadratic even on a diagonal.

use std::collections::VecDeque;

/// For each column its row, or `None` if the determinant vanishes for lack of such entries.
/// `rows` lists the columns of each row of a square matrix.
pub(super) fn perfect_matching(rows: &[Vec<usize>]) -> Option<Vec<usize>> {
    let mut row_of_column = vec![None; rows.len()];
    let mut unmatched: Vec<_> = (0..rows.len()).collect();
    while !unmatched.is_empty() {
        let mut depths = depths(rows, &row_of_column, &unmatched);
        let before = unmatched.len();
        unmatched.retain(|&row| !augment(rows, &mut row_of_column, &mut depths, row));
        if unmatched.len() == before {
            return None;
        }
    }
    row_of_column.into_iter().collect()
}

/// How many matched entries lie between each row and the nearest unmatched one.
fn depths(rows: &[Vec<usize>], row_of_column: &[Option<usize>], unmatched: &[usize]) -> Vec<Option<usize>> {
    let mut depths = vec![None; rows.len()];
    let mut queue: VecDeque<_> = unmatched.iter().map(|&row| (row, 0)).collect();
    while let Some((row, depth)) = queue.pop_front() {
        if depths[row].is_none() {
            depths[row] = Some(depth);
            queue.extend(rows[row].iter().filter_map(|&column| Some((row_of_column[column]?, depth + 1))));
        }
    }
    depths
}

/// Looks for a path of rising depth from `start` to a free column, and matches along it. A row is
/// visited once: its depth is then taken away.
fn augment(
    rows: &[Vec<usize>],
    row_of_column: &mut [Option<usize>],
    depths: &mut [Option<usize>],
    start: usize,
) -> bool {
    // Each row of the path, and how many of its columns have been tried.
    let mut path = vec![(start, 0)];
    while let Some((row, tried)) = path.pop() {
        let Some(&column) = rows[row].get(tried) else { continue };
        path.push((row, tried + 1));
        let Some(next) = row_of_column[column] else {
            for (row, tried) in path {
                row_of_column[rows[row][tried - 1]] = Some(row);
            }
            return true;
        };
        if depths[next].take_if(|depth| *depth == path.len()).is_some() {
            path.push((next, 0));
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the rows from `first` on can be matched with the columns outside `taken`.
    fn exists(rows: &[Vec<usize>], first: usize, taken: u32) -> bool {
        let works = |&column: &usize| taken >> column & 1 == 0 && exists(rows, first + 1, taken | 1 << column);
        rows.get(first).is_none_or(|columns| columns.iter().any(works))
    }

    #[test]
    fn every_pattern_of_size_four_agrees_with_a_full_search() {
        for pattern in 0..1 << 16 {
            let columns = |row: usize| (0..4).filter(|column: &usize| pattern >> (4 * row + column) & 1 == 1).collect();
            let rows: Vec<Vec<_>> = (0..4).map(columns).collect();
            let matching = perfect_matching(&rows);
            assert_eq!(matching.is_some(), exists(&rows, 0, 0), "{rows:?}");
            assert!(matching.iter().flatten().enumerate().all(|(column, &row)| rows[row].contains(&column)));
        }
    }
}
