//! Disjoint classes of places, where a class of containers has one class for all their elements.

/// What is noted of each class.
pub trait Notes: Copy + Default {
    fn merge(self, other: Self) -> Self;
}

impl Notes for () {
    fn merge(self, (): ()) {}
}

#[derive(Clone, Copy)]
struct Class<T> {
    /// The class that it was merged into.
    parent: Option<usize>,
    elements: Option<usize>,
    notes: T,
}

#[derive(Default)]
pub struct Classes<T> {
    classes: Vec<Class<T>>,
}

impl<T: Notes> Classes<T> {
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn add(&mut self, notes: T) -> usize {
        self.add_container(notes, None)
    }

    pub fn add_container(&mut self, notes: T, elements: Option<usize>) -> usize {
        self.classes.push(Class { parent: None, elements, notes });
        self.classes.len() - 1
    }

    /// Gives the first of the new classes. The others follow it.
    pub fn add_all(&mut self, notes: impl Iterator<Item = T>) -> usize {
        let first = self.classes.len();
        notes.for_each(|notes| _ = self.add(notes));
        first
    }

    pub fn notes(&mut self, class: usize) -> &mut T {
        let class = self.find(class);
        &mut self.classes[class].notes
    }

    pub fn elements(&mut self, container: usize) -> usize {
        let container = self.find(container);
        let elements = self.classes[container].elements.unwrap_or_else(|| self.add(T::default()));
        self.classes[container].elements = Some(elements);
        elements
    }

    /// The one number that stands for a class and all that it was merged with.
    pub fn find(&mut self, mut class: usize) -> usize {
        while let Some(parent) = self.classes[class].parent {
            self.classes[class].parent = self.classes[parent].parent.or(Some(parent));
            class = parent;
        }
        class
    }

    /// Merges their elements too.
    pub fn merge(&mut self, first: usize, second: usize) {
        let mut pending = Some((first, second));
        while let Some((first, second)) = pending.take() {
            let (kept, gone) = (self.find(first), self.find(second));
            if kept != gone {
                let Class { elements, notes, .. } = self.classes[gone];
                self.classes[gone].parent = Some(kept);
                let kept = &mut self.classes[kept];
                pending = kept.elements.zip(elements);
                (kept.elements, kept.notes) = (kept.elements.or(elements), kept.notes.merge(notes));
            }
        }
    }
}
