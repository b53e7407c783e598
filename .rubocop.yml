AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude: [".toolchain/**/*", "target/**/*"]

Style/StringLiterals:
  EnforcedStyle: double_quotes
Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes
Style/HashSyntax:
  EnforcedShorthandSyntax: either
Style/Documentation:
  Exclude: ["spec/**/*", "lib/j_future/version.rb"]
  AllowedConstants: [JFuture, Internals, Testing]
# Chaining onto a block is how futures are used.
Style/MultilineBlockChain:
  Enabled: false
# `JFuture === x` is the public test for a future.
Style/CaseEquality:
  Enabled: false
# `raise Class, message` does not work for a Java exception.
Style/RaiseArgs:
  Enabled: false
Lint/AmbiguousBlockAssociation:
  Exclude: ["spec/**/*"]
Style/ExponentialNotation:
  Enabled: false
Security/MarshalLoad:
  Exclude: ["spec/**/*"]
Naming/FileName:
  Exclude: ["spec/rails/support/stubs/*"]
Naming/BlockForwarding:
  EnforcedStyle: explicit

Metrics/AbcSize:
  Max: 30
Metrics/MethodLength:
  Max: 20
Metrics/ClassLength:
  Exclude: ["spec/**/*"]
Metrics/BlockLength:
  Exclude: ["spec/**/*"]

# docs/api/ only describes the public methods for YARD, so their names and parameters are given.
Metrics/ParameterLists:
  Exclude: ["docs/api/*"]
Naming/MethodName:
  Exclude: ["docs/api/*"]
Naming/PredicateName:
  Exclude: ["docs/api/*"]
Naming/BinaryOperatorParameterName:
  Exclude: ["docs/api/*"]
Style/MissingRespondToMissing:
  Exclude: ["docs/api/*"]
Style/EmptyMethod:
  Exclude: ["docs/api/*"]
