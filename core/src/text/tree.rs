//! Lists of words, and their layout in lines.

const WIDTH: usize = 100;

/// Past this, nesting is no longer shown by indentation, so that the text stays linear in size.
const MAX_INDENT: usize = 80;

pub struct Tree {
    /// Its length when it is written on one line.
    width: usize,
    content: Content,
}

enum Content {
    Word(String),
    /// The items, and how many of them stay on the first line if there must be several.
    List(Vec<Tree>, usize),
}

pub fn word(text: impl ToString) -> Tree {
    let text = text.to_string();
    Tree { width: text.chars().count(), content: Content::Word(text) }
}

pub fn list(leading: usize, items: impl IntoIterator<Item = Tree>) -> Tree {
    let items: Vec<Tree> = items.into_iter().collect();
    Tree { width: items.iter().map(|item| item.width + 1).sum::<usize>() + 1, content: Content::List(items, leading) }
}

/// A list that starts with a word, which keeps `leading` of the parts on its line.
pub fn form(head: impl ToString, leading: usize, parts: impl IntoIterator<Item = Tree>) -> Tree {
    list(leading + 1, std::iter::once(word(head)).chain(parts))
}

impl Tree {
    /// Appends the tree to a text whose last line is filled up to `column`. Gives the new column.
    pub fn write(&self, mut column: usize, out: &mut String) -> usize {
        let (items, leading) = match &self.content {
            Content::Word(text) => {
                out.push_str(text);
                return column + self.width;
            }
            Content::List(items, leading) => (items, *leading),
        };
        let fits = column + self.width <= WIDTH;
        let indent =
            (column + if leading == 1 && items.first().is_some_and(Tree::is_list) { 1 } else { 2 }).min(MAX_INDENT);
        out.push('(');
        column += 1;
        for (index, item) in items.iter().enumerate() {
            if index >= leading && !fits {
                out.push('\n');
                out.extend(std::iter::repeat_n(' ', indent));
                column = indent;
            } else if index > 0 {
                out.push(' ');
                column += 1;
            }
            column = item.write(column, out);
        }
        out.push(')');
        column + 1
    }

    fn is_list(&self) -> bool {
        matches!(self.content, Content::List(..))
    }
}
