//! A set cover as rows of columns.

/// Columns in rising order.
pub(super) type Row = Vec<u32>;

/// For each column, the rows that hold it.
pub(super) fn transposed(rows: &[Row], width: usize) -> Vec<Row> {
    let mut columns = vec![Row::new(); width];
    for (row, number) in rows.iter().zip(0..) {
        row.iter().for_each(|&column| columns[column as usize].push(number));
    }
    columns
}
