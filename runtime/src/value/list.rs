//! Walking and building lists.

use super::Value;

impl Value {
    /// The elements of a list, as far as it has pairs.
    pub fn elements(self) -> impl Iterator<Item = Value> + Clone {
        let mut rest = self;
        std::iter::from_fn(move || {
            rest.is_pair().then(|| {
                let element = rest.car();
                rest = rest.cdr();
                element
            })
        })
    }

    pub fn list(elements: impl IntoIterator<Item = Value>) -> Value {
        Value::list_onto(elements, Value::NULL)
    }

    pub fn list_onto(elements: impl IntoIterator<Item = Value>, tail: Value) -> Value {
        let mut builder = ListBuilder::onto(tail);
        elements.into_iter().for_each(|element| builder.push(element));
        builder.finish()
    }
}

/// Builds a list from its front, so that it lies in memory in the order it is walked.
pub struct ListBuilder {
    first: Value,
    last: Option<Value>,
    tail: Value,
}

impl ListBuilder {
    pub fn onto(tail: Value) -> ListBuilder {
        ListBuilder { first: tail, last: None, tail }
    }

    pub fn push(&mut self, element: Value) {
        let pair = Value::cons(element, self.tail);
        match self.last.replace(pair) {
            Some(last) => last.set_fresh_cdr(pair),
            None => self.first = pair,
        }
    }

    pub fn finish(self) -> Value {
        self.first
    }
}
