//! Declares names and resolves them.

use oxc_ast::ast::{self, ForStatementInit, ForStatementLeft, Statement};

use super::{Lowered, Lowering, site};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::VARIABLES;
use crate::pattern::{Slot, Value};
use crate::script::Globals;
use crate::script_tree::Expr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    Constant,
    Let,
    /// A `var` or a parameter.
    Loose,
    Function,
    /// A name that a process binds, and the script can only read.
    Given,
}

#[derive(Clone, Copy)]
pub(super) struct Variable<'t> {
    pub name: &'t str,
    pub binding: Binding,
    pub site: Site,
}

pub(super) struct Local {
    /// How many frames are open where the variable is declared.
    frame: u16,
    index: u16,
    binding: Binding,
}

pub(super) struct Global {
    slot: Slot,
    binding: Binding,
    /// Whether the name's definition comes before the statement being lowered.
    defined: bool,
    first_use: Option<Site>,
}

/// What is done with a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Read,
    Define,
    Assign,
}

pub(super) fn bound<'t>(pattern: &ast::BindingPattern<'t>, binding: Binding) -> Vec<Variable<'t>> {
    let names = pattern.get_binding_identifiers().into_iter();
    names.map(|id| Variable { name: id.name.as_str(), binding, site: site(id) }).collect()
}

/// How far a declared name reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// `let` and `const`.
    Block,
    /// `var`.
    Function,
}

/// The names of a declaration, if they have this scope.
pub(super) fn declared<'t>(declaration: &ast::VariableDeclaration<'t>, wanted: Scope) -> Vec<Variable<'t>> {
    let (binding, scope) = match declaration.kind {
        ast::VariableDeclarationKind::Var => (Binding::Loose, Scope::Function),
        ast::VariableDeclarationKind::Let => (Binding::Let, Scope::Block),
        _ => (Binding::Constant, Scope::Block),
    };
    if scope != wanted {
        return Vec::new();
    }
    declaration.declarations.iter().flat_map(|declarator| bound(&declarator.id, binding)).collect()
}

/// The names that belong to a block of these statements.
pub(super) fn of_block<'s, 't: 's>(statements: impl IntoIterator<Item = &'s Statement<'t>>) -> Vec<Variable<'t>> {
    let declarations = statements.into_iter().filter_map(declaration_of);
    let names = declarations.flat_map(|declaration| {
        let (id, binding) = match declaration {
            ast::Declaration::VariableDeclaration(variables) => return declared(variables, Scope::Block),
            ast::Declaration::FunctionDeclaration(function) => (function.id.as_ref(), Binding::Function),
            ast::Declaration::ClassDeclaration(class) => (class.id.as_ref(), Binding::Let),
            _ => return Vec::new(),
        };
        id.into_iter().map(|id| Variable { name: id.name.as_str(), binding, site: site(id) }).collect()
    });
    names.collect()
}

/// What a statement declares. An `export` before it changes nothing, so that a library's file can be pasted.
pub(super) fn declaration_of<'s, 't>(statement: &'s Statement<'t>) -> Option<&'s ast::Declaration<'t>> {
    match statement {
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        other => other.as_declaration(),
    }
}

/// The names that belong to a function with this body: those of its block, and each `var` however deep.
pub(super) fn of_body<'t>(statements: &[Statement<'t>]) -> Vec<Variable<'t>> {
    let mut names = of_block(statements);
    let mut waiting: Vec<&Statement> = statements.iter().collect();
    let in_head = |left: &ForStatementLeft<'t>| match left {
        ForStatementLeft::VariableDeclaration(declaration) => declared(declaration, Scope::Function),
        _ => Vec::new(),
    };
    while let Some(statement) = waiting.pop() {
        if let Some(ast::Declaration::VariableDeclaration(declaration)) = declaration_of(statement) {
            names.extend(declared(declaration, Scope::Function));
        }
        match statement {
            Statement::LabeledStatement(inner) => waiting.push(&inner.body),
            Statement::TryStatement(inner) => {
                let blocks = inner.handler.iter().map(|handler| &handler.body).chain(&inner.finalizer);
                waiting.extend(blocks.chain([&inner.block]).flat_map(|block| &block.body));
            }
            Statement::BlockStatement(block) => waiting.extend(&block.body),
            Statement::IfStatement(inner) => waiting.extend(inner.alternate.iter().chain([&inner.consequent])),
            Statement::WhileStatement(inner) => waiting.push(&inner.body),
            Statement::DoWhileStatement(inner) => waiting.push(&inner.body),
            Statement::SwitchStatement(inner) => waiting.extend(inner.cases.iter().flat_map(|case| &case.consequent)),
            Statement::ForStatement(inner) => {
                if let Some(ForStatementInit::VariableDeclaration(declaration)) = &inner.init {
                    names.extend(declared(declaration, Scope::Function));
                }
                waiting.push(&inner.body);
            }
            Statement::ForInStatement(inner) => {
                names.extend(in_head(&inner.left));
                waiting.push(&inner.body);
            }
            Statement::ForOfStatement(inner) => {
                names.extend(in_head(&inner.left));
                waiting.push(&inner.body);
            }
            _ => {}
        }
    }
    names
}

impl Binding {
    fn may_repeat(self) -> bool {
        matches!(self, Self::Loose | Self::Function)
    }
}

fn check_repeat(earlier: Binding, later: &Variable) -> Lowered<()> {
    if earlier.may_repeat() && later.binding.may_repeat() {
        return Ok(());
    }
    Err(Diagnostic::new(later.site, format!("`{}` is defined twice", later.name)))
}

impl<'t> Lowering<'_, '_, 't> {
    /// Declares the score's top-level names ahead of its prelude, and sets them aside until [`Self::begin_score`].
    pub fn declare_later(&mut self, score: &ast::Program<'t>) -> Lowered<()> {
        self.declare_globals(score)?;
        self.later = self.globals.extract_if(|_, global| global.binding != Binding::Given).collect();
        Ok(())
    }

    /// The score's names hide the prelude's, whose own code goes on using those.
    pub fn begin_score(&mut self) {
        self.globals.extend(self.later.drain());
    }

    pub fn declare_globals(&mut self, program: &ast::Program<'t>) -> Lowered<()> {
        for variable in &of_body(&program.body) {
            if let Some(earlier) = self.globals.get(variable.name) {
                check_repeat(earlier.binding, variable)?;
                continue;
            }
            // Reading `Dropped` is an error: the name is used before it is defined.
            let value = if variable.binding.may_repeat() { Value::Undefined } else { Value::Dropped };
            self.add_global(variable.name, variable.binding, value)?;
        }
        Ok(())
    }

    pub fn give(&mut self, constants: &[(&'t str, Value)]) -> Lowered<()> {
        for (name, value) in constants {
            self.add_global(name, Binding::Given, *value)?;
        }
        Ok(())
    }

    pub(super) fn globals(&self) -> Globals {
        let mut globals = Globals::default();
        for (name, Global { slot, binding, first_use, .. }) in &self.globals {
            if *binding != Binding::Given {
                globals.slots.insert((*name).to_owned(), *slot);
            } else if let Some(site) = first_use {
                globals.given_reads.insert((*name).to_owned(), *site);
            }
        }
        globals
    }

    fn add_global(&mut self, name: &'t str, binding: Binding, value: Value) -> Lowered<Slot> {
        let slot = self.with(|machine| machine.list_of(&[value]))?.slot(0);
        let defined = binding.may_repeat() || binding == Binding::Given;
        self.globals.insert(name, Global { slot, binding, defined, first_use: None });
        Ok(slot)
    }

    /// Lowers something in a frame of these variables, and says how many there are. With none there is no frame.
    pub(super) fn framed<T>(
        &mut self,
        variables: Vec<Variable<'t>>,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<(u16, T)> {
        let outer = self.frames;
        if !variables.is_empty() {
            self.frames += 1;
        }
        let mut names = Vec::new();
        // An error may be ignored further out, so the frame is closed after one too.
        let lowered = match self.declare_locals(&variables, &mut names) {
            Ok(()) => lower(self),
            Err(error) => Err(error),
        };
        self.frames = outer;
        for name in &names {
            if let Some(meanings) = self.locals.get_mut(name) {
                meanings.pop();
            }
        }
        Ok((names.len() as u16, lowered?))
    }

    /// Declares variables in the innermost frame, and adds each name that is new there to `names`.
    fn declare_locals(&mut self, variables: &[Variable<'t>], names: &mut Vec<&'t str>) -> Lowered<()> {
        for variable in variables {
            let meanings = self.locals.entry(variable.name).or_default();
            if let Some(earlier) = meanings.last()
                && earlier.frame == self.frames
            {
                check_repeat(earlier.binding, variable)?;
                continue;
            }
            if names.len() >= VARIABLES {
                return Err(Diagnostic::new(variable.site, "this function or block has too many names"));
            }
            names.push(variable.name);
            meanings.push(Local { frame: self.frames, index: names.len() as u16, binding: variable.binding });
        }
        Ok(())
    }

    pub(super) fn local(&self, name: &str) -> Option<(Expr, Binding)> {
        let &Local { frame, index, binding } = self.locals.get(name)?.last()?;
        Some((Expr::Local { hops: self.frames - frame, index }, binding))
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.local(name).is_some() || self.globals.contains_key(name)
    }

    pub(super) fn name(&mut self, name: &'t str, site: Site, usage: Use) -> Lowered<Expr> {
        let (expr, binding) = match (self.local(name), self.globals.get_mut(name)) {
            (Some(local), _) => local,
            (None, Some(global)) => {
                global.defined |= usage == Use::Define;
                global.first_use.get_or_insert(site);
                if !global.defined && !self.in_function {
                    return Err(Diagnostic::new(site, format!("`{name}` is used before it is defined")));
                }
                (Expr::Global(global.slot, site), global.binding)
            }
            (None, None) => {
                return match self.comps.get(name).copied() {
                    Some(comp) if usage == Use::Read => Ok(Expr::Constant(comp)),
                    Some(comp) => self.hide_builtin(name, comp, site),
                    None => self.free_name(name, site, usage),
                };
            }
        };
        if usage == Use::Assign && binding == Binding::Constant {
            let error = Diagnostic::new(site, format!("`{name}` is a constant, and cannot be changed"));
            return Err(error.with_help("define it with `let`"));
        }
        if usage == Use::Assign && binding == Binding::Given {
            return Err(Diagnostic::new(site, format!("only its process can change `{name}`")));
        }
        Ok(expr)
    }

    /// Makes a variable of a name that is assigned to, and until then has the value that it was given from outside.
    pub(super) fn hide_builtin(&mut self, name: &'t str, value: Value, site: Site) -> Lowered<Expr> {
        self.add_global(name, Binding::Loose, value).map(|slot| Expr::Global(slot, site))
    }

    /// In a function of the prelude: a top-level name of the score's.
    pub(super) fn name_of_score(&self, name: &str, site: Site) -> Option<Expr> {
        let global = self.later.get(name)?;
        self.in_function.then_some(Expr::Global(global.slot, site))
    }

    pub(super) fn builtin(&mut self, name: &str, site: Site) -> Lowered<Option<Value>> {
        self.machine.site = site;
        let value = self.builtins.value;
        self.with(|machine| value(machine, name).transpose())
    }
}
