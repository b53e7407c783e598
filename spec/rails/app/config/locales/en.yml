en:
  pages:
    slow:
      word: slow
    word:
      word: plain
    maker:
      word: maker
