// What can be typed, in a few lines.

import { Fold } from "../parts/controls";

export function Guide() {
  return (
    <div class="guide">
      <Fold title="What can I type?">
        <h3>A grammar, as on a slide</h3>
        <pre class="listing">{"S -> aSb | ε\n\nSum -> Sum + Term | Term"}</pre>
        <p>
          Capitals are nonterminals, or with spaces between symbols, whatever has a rule. The first
          rule has the start symbol. For <code>ε</code> you can write <code>eps</code>,{" "}
          <code>λ</code> or nothing.
        </p>
        <h3>Tokens, for source text</h3>
        <pre class="listing">
          {"%token NUMBER /[0-9]+/\n%skip /\\s+/\nSum -> Sum '+' NUMBER | NUMBER"}
        </pre>
        <h3>An automaton</h3>
        <pre class="listing">{"%nfa\n%start p\n%accept q\np a, b -> p\np ε -> q"}</pre>
        <p>
          After <code>%pda</code> and <code>%stack Z</code>, the move{" "}
          <code>{"p a X -> q Y X"}</code> reads <code>a</code>, pops <code>X</code> and pushes{" "}
          <code>Y X</code>.
        </p>
        <h3>A regular expression</h3>
        <pre class="listing">(a|b)*abb</pre>
        <h3>A file</h3>
        <p>
          Open or drop one of JFLAP, BNF, EBNF, ABNF, GBNF, Yacc, ANTLR or NLTK. Take the files of a
          split ANTLR grammar together, or a grammar and its lexer. Nothing leaves your browser.
        </p>
      </Fold>
    </div>
  );
}
