//! Type variables: unifying, generalising and defaulting them.

use tidal_pattern::{Error, Result, budget};

use crate::limits::deeper;
use crate::types::class::{Membership, membership};
use crate::types::{Classes, Named, Scheme, Type};

/// The level of a variable that stands for whatever type its definition is handed.
const GENERAL: u32 = u32::MAX;

/// Why two types cannot be one.
pub(super) enum UnifyError {
    Different,
    Infinite,
    Limit(Error),
}

impl From<Error> for UnifyError {
    fn from(error: Error) -> Self {
        Self::Limit(error)
    }
}

#[derive(Clone)]
enum Variable {
    /// `level` counts the `let`s around it, which says whether it may be generalised.
    Open {
        level: u32,
        classes: Classes,
    },
    Solved(Type),
}

#[derive(Clone, Default)]
pub(super) struct Solver {
    variables: Vec<Variable>,
    level: u32,
    /// Constraints such as `Num (f a)`, which wait for `f` to be known.
    waiting: Vec<(Classes, Type)>,
}

impl Solver {
    /// A copy to go back to.
    pub(super) fn snapshot(&self) -> Self {
        budget::charge((self.variables.len() + self.waiting.len()) as u64 / 16);
        self.clone()
    }

    pub(super) fn fresh(&mut self) -> Type {
        self.fresh_in(Classes::empty())
    }

    pub(super) fn fresh_in(&mut self, classes: Classes) -> Type {
        self.variables.push(Variable::Open {
            level: self.level,
            classes,
        });
        Type::Variable(self.variables.len() as u32 - 1)
    }

    /// The scheme's type at fresh variables, and those variables.
    pub(super) fn instantiate(&mut self, scheme: &Scheme) -> Result<(Type, Vec<Type>)> {
        let fresh: Vec<Type> = scheme
            .parameters
            .iter()
            .map(|&classes| self.fresh_in(classes))
            .collect();
        let body = scheme.body.substitute(&mut |leaf| {
            budget::charge(1);
            if let Type::Parameter(index) = leaf {
                fresh.get(*index as usize).cloned()
            } else {
                None
            }
        })?;
        Ok((body, fresh))
    }

    /// Looks through solved variables at the top of a type.
    pub(super) fn shallow<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Type::Variable(index) = ty
            && let Variable::Solved(solution) = &self.variables[*index as usize]
        {
            budget::charge(1);
            ty = solution;
        }
        ty
    }

    /// Looks through all solved variables.
    pub(super) fn resolve(&self, ty: &Type) -> Result<Type> {
        ty.substitute(&mut |leaf| Some(self.shallow(leaf).clone()))
    }

    /// What is asked of a type that is not known yet.
    pub(super) fn classes_of(&self, ty: &Type) -> Classes {
        match self.shallow(ty) {
            Type::Variable(index) => self.open(*index).1,
            _ => Classes::empty(),
        }
    }

    fn open(&self, index: u32) -> (u32, Classes) {
        match self.variables[index as usize] {
            Variable::Open { level, classes } => (level, classes),
            Variable::Solved(_) => (0, Classes::empty()),
        }
    }

    /// The name at the head of a type, if that is known.
    pub(super) fn name_of(&self, ty: &Type) -> Option<Named> {
        self.spine(ty).0.name()
    }

    /// The parameter and result of a type that is known to be a function.
    pub(super) fn as_function(&self, ty: &Type) -> Option<(Type, Type)> {
        match self.spine(ty) {
            (Type::Named(Named::Function), arguments) => {
                <[Type; 2]>::try_from(arguments).ok().map(Into::into)
            }
            _ => None,
        }
    }

    fn spine(&self, ty: &Type) -> (Type, Vec<Type>) {
        let (mut head, mut arguments) = (self.shallow(ty), Vec::new());
        while let Type::Applied(parts) = head {
            arguments.insert(0, parts[1].clone());
            head = self.shallow(&parts[0]);
        }
        (head.clone(), arguments)
    }

    pub(super) fn unify(&mut self, left: &Type, right: &Type) -> Result<(), UnifyError> {
        budget::spend(1)?;
        match (self.shallow(left).clone(), self.shallow(right).clone()) {
            (Type::Variable(a), Type::Variable(b)) if a == b => Ok(()),
            // The newer one points to the older, which keeps chains short.
            (Type::Variable(a), Type::Variable(b)) => {
                self.solve(a.max(b), Type::Variable(a.min(b)))
            }
            (Type::Variable(index), other) | (other, Type::Variable(index)) => {
                self.solve(index, other)
            }
            (Type::Named(a), Type::Named(b)) if a == b => Ok(()),
            (Type::Declared(a), Type::Declared(b)) if a == b => Ok(()),
            (Type::Applied(a), Type::Applied(b)) => deeper(|| {
                Ok(self
                    .unify(&a[0], &b[0])
                    .and_then(|()| self.unify(&a[1], &b[1])))
            })?,
            _ => Err(UnifyError::Different),
        }
    }

    fn solve(&mut self, index: u32, solution: Type) -> Result<(), UnifyError> {
        let (level, classes) = self.open(index);
        self.pull_out(&solution, index, level)?;
        // First the classes, so that after a failure the variable still says what was wanted.
        self.require(classes, &solution)?;
        self.variables[index as usize] = Variable::Solved(solution);
        Ok(())
    }

    /// Moves the variables of `ty` out to `level`, and checks that `index` is not among them.
    fn pull_out(&mut self, ty: &Type, index: u32, level: u32) -> Result<(), UnifyError> {
        budget::spend(1)?;
        match self.shallow(ty).clone() {
            Type::Variable(other) if other == index => Err(UnifyError::Infinite),
            Type::Variable(other) => {
                let (own, classes) = self.open(other);
                self.variables[other as usize] = Variable::Open {
                    level: own.min(level),
                    classes,
                };
                Ok(())
            }
            Type::Applied(parts) => deeper(|| {
                Ok(parts
                    .iter()
                    .try_for_each(|part| self.pull_out(part, index, level)))
            })?,
            Type::Named(_) | Type::Declared(_) | Type::Parameter(_) => Ok(()),
        }
    }

    /// Makes `ty` a member of `classes`.
    pub(super) fn require(&mut self, classes: Classes, ty: &Type) -> Result<(), UnifyError> {
        if classes.is_empty() {
            return Ok(());
        }
        match self.spine(ty) {
            (head @ (Type::Named(_) | Type::Declared(_)), arguments) => classes
                .iter()
                .try_for_each(|class| match membership(class, &head) {
                    Membership::Never => Err(UnifyError::Different),
                    Membership::Always => Ok(()),
                    Membership::IfLast => deeper(|| {
                        Ok((arguments.last()).map_or(Ok(()), |last| self.require(class, last)))
                    })?,
                    Membership::IfString => self.unify(ty, &Type::string()),
                    Membership::IfControls => self.unify(ty, &Type::controls()),
                    Membership::IfArguments(classes) => deeper(|| {
                        Ok(arguments
                            .iter()
                            .try_for_each(|argument| self.require(classes, argument)))
                    })?,
                }),
            (Type::Variable(index), arguments) if arguments.is_empty() => {
                let (level, own) = self.open(index);
                if (own | classes).contains(Classes::Integral)
                    && (own | classes).intersects(Classes::DECIMAL)
                {
                    return Err(UnifyError::Different);
                }
                self.variables[index as usize] = Variable::Open {
                    level,
                    classes: own | classes,
                };
                Ok(())
            }
            _ => {
                self.waiting.push((classes, ty.clone()));
                Ok(())
            }
        }
    }

    /// Starts the definitions of a `let`.
    pub(super) fn enter(&mut self) {
        self.level += 1;
    }

    /// Ends them: their types become schemes over the same parameters. Also returns the variable
    /// that each parameter was.
    pub(super) fn generalise(
        &mut self,
        types: &[Type],
    ) -> Result<(Vec<Scheme>, Vec<u32>), UnifyError> {
        self.level -= 1;
        self.settle_waiting(self.level + 1)?;
        let mut general: Vec<u32> = Vec::new();
        let mut to_parameter = |leaf: &Type| match *self.shallow(leaf) {
            Type::Variable(index) if self.open(index).0 > self.level => {
                let position = general
                    .iter()
                    .position(|&known| known == index)
                    .unwrap_or_else(|| {
                        general.push(index);
                        general.len() - 1
                    });
                Some(Type::Parameter(position as u32))
            }
            ref other => Some(other.clone()),
        };
        let bodies: Vec<Type> = types
            .iter()
            .map(|ty| ty.substitute(&mut to_parameter))
            .collect::<Result<_>>()?;
        let parameters: Vec<Classes> = general
            .iter()
            .map(|&index| self.keep_general(index))
            .collect();
        let schemes = bodies.into_iter().map(|body| Scheme {
            parameters: parameters.clone(),
            body,
        });
        Ok((schemes.collect(), general))
    }

    /// Keeps a variable from being defaulted, and returns its classes.
    pub(super) fn keep_general(&mut self, index: u32) -> Classes {
        let classes = self.open(index).1;
        self.variables[index as usize] = Variable::Open {
            level: GENERAL,
            classes,
        };
        classes
    }

    /// Tries the waiting constraints again. A container from `level` inwards that is still unknown
    /// is taken to be a pattern.
    fn settle_waiting(&mut self, level: u32) -> Result<(), UnifyError> {
        for (classes, ty) in std::mem::take(&mut self.waiting) {
            budget::spend(1)?;
            if let (head @ Type::Variable(index), _) = &self.spine(&ty)
                && (level..GENERAL).contains(&self.open(*index).0)
            {
                self.unify(head, &Named::Pattern.into())?;
            }
            self.require(classes, &ty)?;
        }
        Ok(())
    }

    /// The variables in `class` that are left for [`Self::default_all`] to decide.
    pub(super) fn undecided(&self, class: Classes) -> Vec<Type> {
        let is_undecided = |&index: &u32| {
            let (level, classes) = self.open(index);
            level != GENERAL && classes.contains(class)
        };
        let indices = (0..self.variables.len() as u32).filter(is_undecided);
        indices.map(Type::Variable).collect()
    }

    /// Whether [`Self::default_all`] may have to choose a type for a number.
    pub(super) fn has_open_numbers(&self) -> bool {
        let is_open = |(level, classes): (u32, Classes)| {
            level != GENERAL && classes.intersects(Classes::NUMERIC)
        };
        (0..self.variables.len() as u32).any(|index| is_open(self.open(index)))
    }

    /// Chooses a type for each variable that has classes but that nothing decides. For a number, the
    /// `preferred` ones come first.
    pub(super) fn default_all(&mut self, preferred: &[Type]) -> Result<(), UnifyError> {
        self.settle_waiting(0)?;
        self.settle_waiting(0)?;
        for index in 0..self.variables.len() as u32 {
            let (level, classes) = self.open(index);
            if level != GENERAL && !classes.is_empty() {
                let is_number = classes.intersects(Classes::NUMERIC);
                let choice = (preferred.iter().filter(|_| is_number).cloned())
                    .chain(defaults(classes))
                    .find(|ty| self.require(classes, ty).is_ok());
                self.variables[index as usize] =
                    Variable::Solved(choice.ok_or(UnifyError::Different)?);
            }
        }
        Ok(())
    }
}

/// The types to try, in order. Numbers go as in Tidal's boot file; where GHCi would give up on a
/// literal, it is text or a pattern.
fn defaults(classes: Classes) -> Vec<Type> {
    let numbers = [Named::Rational, Named::Int, Named::Double];
    if classes.intersects(Classes::CONTAINER) {
        vec![Named::Pattern.into(), Named::List.into()]
    } else if classes.intersects(Classes::NUMERIC | Classes::Enum) {
        let patterns = [Named::Double, Named::Int].map(|number| Named::Pattern.of(number));
        numbers
            .map(Type::from)
            .into_iter()
            .chain(patterns)
            .collect()
    } else if classes.contains(Classes::Drawable) {
        vec![Named::Char.into(), Type::string()]
    } else if classes.contains(Classes::Notation) {
        vec![Named::Pattern.of(Type::string())]
    } else {
        vec![Type::string()]
    }
}
