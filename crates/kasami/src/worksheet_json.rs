//! Worksheets as JSON, for a front end that lays them out itself.

use kasami_render::{self as render, Worksheet};
use serde::{Deserialize, Serialize};

/// A [`Worksheet`] as a list of blocks, each with its `kind`: `heading`, `sentence` or `grid`.
#[derive(Debug, Deserialize, Serialize)]
pub struct WorksheetJson(Vec<Block>);

#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Block {
    Heading { text: String },
    Sentence { text: String },
    Grid(Grid),
}

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
struct Grid {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    marked: Vec<(usize, usize)>,
    dividers: Vec<usize>,
    right_aligned: Vec<usize>,
}

impl From<Worksheet> for WorksheetJson {
    fn from(sheet: Worksheet) -> Self {
        let block = |block| match block {
            render::Block::Heading(text) => Some(Block::Heading { text }),
            render::Block::Sentence(text) => Some(Block::Sentence { text }),
            render::Block::Grid(grid) => {
                let render::Grid { header, rows, marked, dividers, right_aligned, .. } = grid;
                Some(Block::Grid(Grid { header, rows, marked, dividers, right_aligned }))
            }
            _ => None,
        };
        Self(sheet.0.into_iter().filter_map(block).collect())
    }
}

impl From<WorksheetJson> for Worksheet {
    fn from(json: WorksheetJson) -> Self {
        let block = |block| match block {
            Block::Heading { text } => render::Block::Heading(text),
            Block::Sentence { text } => render::Block::Sentence(text),
            Block::Grid(Grid { header, rows, marked, dividers, right_aligned }) => {
                let mut grid = render::Grid::new(header, rows);
                (grid.marked, grid.dividers, grid.right_aligned) =
                    (marked, dividers, right_aligned);
                render::Block::Grid(grid)
            }
        };
        Self(json.0.into_iter().map(block).collect())
    }
}
