// Where in its markup a value of an html literal stands. It follows the states of HTML's tokenizer that matter.

export type Place =
  /** Between tags. */
  | { readonly kind: "content" }
  /** In a quoted attribute or in an element that holds only text. */
  | { readonly kind: "text" }
  /** Where it may choose the scheme of an address. */
  | { readonly kind: "address" }
  | { readonly kind: "unsafe"; readonly place: string; readonly hint: string };

type State = "content" | "comment" | "tag" | "value" | "raw";

const ADDRESSES = /^(href|src|action|formaction|poster|data|cite|ping|xlink:href)$/;
const CODE_ELEMENTS = /^(script|style)$/;
const TEXT_ELEMENTS = /^(textarea|title)$/;

function unsafe(place: string, hint: string): Place {
  return { kind: "unsafe", place, hint };
}

export class HtmlScanner {
  private state: State = "content";
  private element = "";
  private attribute = "";
  private quote = "";
  /** The literal text of the attribute's value so far. */
  private value = "";

  /** Whether the markup so far ends between tags, so that other markup may follow it. */
  get isWhole(): boolean {
    return this.state === "content";
  }

  read(text: string): void {
    for (let at = 0; at < text.length; ) at = this.step(text, at);
  }

  /** `following` is the literal text after the value. */
  place(following: string): Place {
    switch (this.state) {
      case "content":
        return { kind: "content" };
      case "comment":
        return unsafe("in a comment", "move it out of the comment");
      case "tag":
        return unsafe("in a tag, outside quotes", "put quotes round the attribute's value, as in class='${name}'");
      case "raw":
        if (!CODE_ELEMENTS.test(this.element)) return { kind: "text" };
        return unsafe(`in <${this.element}>`, "put it in a data- attribute, and read it from there");
      case "value":
        if (/^(on|srcdoc$)/.test(this.attribute) || /^\s*javascript:/i.test(this.value)) {
          return unsafe(`in the code of '${this.attribute}'`, "put it in a data- attribute, and read it from there");
        }
        if (!ADDRESSES.test(this.attribute) || /[:/?#]/.test(this.value)) return { kind: "text" };
        if (!/^[^/?#]*:/.test(following.split(this.quote, 1)[0])) return { kind: "address" };
        return unsafe("as the scheme of an address", "make the whole address one value, which is then checked");
    }
  }

  /** Reads as far as the next change of state, and gives the position after that. */
  private step(text: string, at: number): number {
    const next = (pattern: RegExp): RegExpExecArray | null => {
      pattern.lastIndex = at;
      return pattern.exec(text);
    };
    const found = next(this.boundary());
    if (this.state === "value") this.value += text.slice(at, found?.index);
    if (!found) return text.length;
    const [whole, name = ""] = found;
    if (this.state === "content") {
      this.state = whole === "<!--" ? "comment" : "tag";
      this.element = name.toLowerCase();
    } else if (this.state === "comment") this.state = "content";
    else if (this.state === "value") this.state = "tag";
    else if (this.state === "raw") [this.state, this.element] = ["tag", ""];
    else if (whole === ">") {
      this.state = CODE_ELEMENTS.test(this.element) || TEXT_ELEMENTS.test(this.element) ? "raw" : "content";
    } else if (found[2]) {
      [this.state, this.attribute, this.quote, this.value] = ["value", name.toLowerCase(), found[2], ""];
    }
    return found.index + whole.length;
  }

  private boundary(): RegExp {
    switch (this.state) {
      case "content":
        // A value straight after "<" would name a tag.
        return /<!--|<(\/?[a-z][^\s/>]*|\/?$)/gi;
      case "comment":
        return /-->/g;
      case "tag":
        return />|([^\s/>=]+)(?:\s*=\s*(?:(["'])|[^\s>]*))?/g;
      case "value":
        return new RegExp(this.quote, "g");
      case "raw":
        return new RegExp(`</${this.element}(?=[\\s/>])`, "gi");
    }
  }
}
