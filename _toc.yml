format: jb-book
root: book/index
parts:
  - caption: Before you start
    chapters:
      - file: book/notation
  - caption: I. The distribution
    numbered: 2
    chapters:
      - file: book/distribution/01-why-weibull
      - file: book/distribution/02-definition-and-moments
      - file: book/distribution/03-reliability-and-hazard
      - file: book/distribution/04-order-statistics
      - file: book/distribution/05-related-distributions
  - caption: II. First estimates
    numbered: 2
    chapters:
      - file: book/first-estimates/06-moments
      - file: book/first-estimates/07-maximum-likelihood
  - caption: Appendices
    chapters:
      - file: book/appendix/data-sets
      - file: book/appendix/reference
      - file: book/appendix/bibliography
