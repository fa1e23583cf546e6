//! Declares names and resolves them.

use oxc_ast::ast::{self, ForStatementInit, ForStatementLeft, Statement};

use super::{Lowered, Lowering, site};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::limits::VARIABLES;
use crate::pattern::{Slot, Value};
use crate::pitch::note_number;
use crate::script::Globals;
use crate::script_tree::Expr;

/// What a browser or Strudel's own page offers, and a score here cannot have.
const FOREIGN: &str = "window globalThis document navigator location localStorage fetch XMLHttpRequest WebSocket \
    require process eval Function Promise setTimeout setInterval requestAnimationFrame Date performance RegExp Map Set \
    Symbol Proxy Reflect BigInt alert getAudioContext AudioContext registerSound loadCsound loadOrc initHydra H midin \
    midikeys gamepad enableMotion mousex mousey mouseX mouseY whenKey keyDown speak K worklet arguments \
    miniAllStrings getTime getCps";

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
    let names = statements.into_iter().flat_map(|statement| match statement {
        Statement::VariableDeclaration(declaration) => declared(declaration, Scope::Block),
        Statement::FunctionDeclaration(function) => {
            let variable = |id: &ast::BindingIdentifier<'t>| Variable {
                name: id.name.as_str(),
                binding: Binding::Function,
                site: site(id),
            };
            function.id.iter().map(variable).collect()
        }
        _ => Vec::new(),
    });
    names.collect()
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
        match statement {
            Statement::VariableDeclaration(declaration) => names.extend(declared(declaration, Scope::Function)),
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
    pub(super) fn declare_globals(&mut self, variables: Vec<Variable<'t>>) -> Lowered<()> {
        for variable in &variables {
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

    pub fn globals(&self) -> Globals {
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
                let value = match self.comps.get(name) {
                    Some(comp) => Some(*comp),
                    None => self.builtin(name, site)?,
                };
                let value = value.ok_or_else(|| self.unknown(name, site, usage))?;
                return match usage {
                    Use::Read => Ok(Expr::Constant(value)),
                    _ => self.add_global(name, Binding::Loose, value).map(|slot| Expr::Global(slot, site)),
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

    pub(super) fn builtin(&mut self, name: &str, site: Site) -> Lowered<Option<Value>> {
        self.machine.site = site;
        let value = self.prelude.value;
        self.with(|machine| value(machine, name).transpose())
    }

    pub(super) fn unknown(&self, name: &str, site: Site, usage: Use) -> Diagnostic {
        if let Some(error) = foreign(name, site) {
            return error;
        }
        let unknown = Diagnostic::new(site, format!("unknown name `{name}`")).of_kind(DiagnosticKind::UnknownName);
        if usage == Use::Assign {
            return unknown.with_help(format!("to define it, write `let {name} = ...`"));
        }
        if name.len() <= 2 || note_number(name).is_some() {
            return unknown.with_help(format!("if it is a note or a sound, put it in double quotes: `\"{name}\"`"));
        }
        let locals = self.locals.keys().copied().filter(|name| self.local(name).is_some());
        // Sorted, so that a tie is always settled the same way.
        let mut known: Vec<&str> = locals.chain(self.globals.keys().chain(self.comps.keys()).copied()).collect();
        known.sort_unstable();
        known.extend((self.prelude.names)().map(|name| -> &str { name }));
        unknown.suggesting(name, known.into_iter())
    }
}

/// The error for one of the [`FOREIGN`] names.
pub(super) fn foreign(name: &str, site: Site) -> Option<Diagnostic> {
    if !FOREIGN.split_whitespace().any(|foreign| foreign == name) {
        return None;
    }
    let help = match name {
        "window" | "globalThis" => "to give something a name for the whole score, use `const`",
        "Map" | "Set" => "use an object or a list",
        "arguments" => "use a rest parameter, as in `(...all) => all.length`",
        _ => "a score has patterns and plain JavaScript, and can reach no browser, network, file or clock",
    };
    Some(Diagnostic::new(site, format!("`{name}` is not supported in a score")).with_help(help))
}
