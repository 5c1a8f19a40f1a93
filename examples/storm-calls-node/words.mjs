const segmenter = new Intl.Segmenter("en", { granularity: "word" });

export function words(text) {
  return [...segmenter.segment(text)].filter((part) => part.isWordLike).map((part) => part.segment);
}
