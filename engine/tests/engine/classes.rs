//! Classes, `try`, `Map` and `Set`, and the names of `window`.

use crate::support::{error, json_of, values};

#[test]
fn a_class_has_fields_methods_accessors_and_statics() {
    let kit = "class Kit {
        steps = 4; static made = 0; #secret = 7
        constructor(name) { this.name = name; Kit.made++ }
        get twice() { return this.steps * 2 }
        set twice(value) { this.steps = value / 2 }
        tell() { return this.name + this.#secret }
        static make() { return new this('m') }
    }
    const kit = new Kit('a'); kit.twice = 6";
    let found = json_of(kit, "[kit, kit.twice, kit.tell(), Kit.make().name, Kit.made, typeof Kit, 'tell' in kit]");
    assert_eq!(found, r#"[{"steps":3,"name":"a"},6,"a7","m",2,"function",true]"#);
}

#[test]
fn a_class_inherits_and_reaches_its_parent_with_super() {
    let family = "class A { constructor(n) { this.n = n } f() { return this.n } static s() { return 1 } }
        class B extends A {
            y = this.n + 1
            constructor(n) { super(n * 2) }
            f() { return super.f() + this.y }
            static s() { return super.s() + 1 }
        }
        class C extends B {}";
    let found = json_of(family, "[new C(2).f(), new C(1) instanceof A, new A(1) instanceof B, C.s()]");
    assert_eq!(found, "[9,true,false,2]");
    assert_eq!(values(&format!("{family}\n\"1 2\".fmap(v => new C(v).f())"), 1), "5 9");
    assert!(error("class P extends Map {}; new P()").message.contains("can extend only"));
}

#[test]
fn a_function_can_be_a_class_and_javascripts_types_can_be_added_to() {
    let old = "function V(a) { this.a = a }; V.prototype.b = function () { return this.a + 1 }; V.k = 3
        Array.prototype.second = function () { return this[1] }
        const { floor, PI } = Math";
    assert_eq!(
        json_of(old, "[new V(1).b(), V.k, [5, 6].second(), floor(PI), { get a() { return 8 } }.a]"),
        "[2,3,6,3,8]"
    );
    assert_eq!(
        values(r#"Object.defineProperty(Pattern.prototype, 'up', { get() { return this.add(1) } }); "1".up"#, 1),
        "2"
    );
}

#[test]
fn try_catches_what_is_thrown_and_what_fails_and_finally_always_runs() {
    let tries = "const r = []
        class Slip extends Error { constructor(m) { super(m); this.code = 4 } }
        try { throw new Slip('no') } catch (e) { r.push(e.code, e instanceof Error, '' + e) }
        try { null.a } catch { r.push('failed') }
        try { try { throw 5 } finally { r.push('finally') } } catch (v) { r.push(v) }
        r.push((() => { try { return 1 } finally { r.push(2) } })())";
    assert_eq!(json_of(tries, "r"), r#"[4,true,"Error: no","failed","finally",5,2,1]"#);
    assert_eq!(error("throw new Error(\"no (way\")").help.as_deref(), Some("no (way"));
}

#[test]
fn try_cannot_keep_a_script_from_ending() {
    for text in ["for (;;) try { for (;;); } catch {}", "const f = () => { try { f() } finally { f() } }; f()"] {
        assert_eq!(error(text).kind, rockpool_engine::DiagnosticKind::Overrun, "{text}");
    }
}

#[test]
fn a_map_and_a_set_keep_their_keys_in_order_and_by_type() {
    let map = "const m = new Map([[1, 'a'], ['b', 2]]).set('b', 3).set('c', [4])";
    let found =
        json_of(map, "[m.get(1), m.has('1'), m.size, m.delete(1), [...m], [...m.keys()], Object.fromEntries(m), m]");
    assert_eq!(found, r#"["a",false,3,true,[["b",3],["c",[4]]],["b","c"],{"b":3,"c":[4]},{}]"#);
    let set = "const all = new Set([3, 1, 3]).add(2); let sum = 0; all.forEach(v => sum += v)";
    assert_eq!(
        json_of(set, "[Array.from(all), sum, all instanceof Set, all instanceof Map]"),
        "[[3,1,2],6,true,false]"
    );
}

#[test]
fn window_and_global_this_define_names() {
    let names = "window.up = v => v + late; globalThis.x = 1; window['y' + 1] = 3; window.late = 10
        window.count ??= 5; window.count++; x = 2";
    let found = json_of(names, "[up(1), x, y1, window.x, count, typeof absent, window.absent ?? 9]");
    assert_eq!(found, r#"[11,2,3,2,6,"undefined",9]"#);
    assert_eq!(values(r#"window.rev = p => p.fast(2); rev("1 2")"#, 1), "1 2 1 2");
}

#[test]
fn the_smaller_parts_of_the_library_work() {
    let found =
        json_of("", r#"[JSON.parse('{"b":[1,null]}'), [...new TextEncoder().encode('aé')], [1, 2].with(1, 5), 3n]"#);
    assert_eq!(found, r#"[{"b":[1,null]},[97,195,169],[1,5],3]"#);
    assert_eq!(
        json_of("const a = { b: [1] }, c = structuredClone(a); c.b.push(2)", "[a, c]"),
        r#"[{"b":[1]},{"b":[1,2]}]"#
    );
}
