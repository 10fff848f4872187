format: jb-book
root: book/index
parts:
  - caption: Before you start
    chapters:
      - file: book/notation
      - file: book/tools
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
  - caption: Interlude
    chapters:
      - file: book/how-good-is-an-estimate
  - caption: III. More estimators
    numbered: 2
    chapters:
      - file: book/estimators/08-moment-estimators
      - file: book/estimators/09-information-and-location
      - file: book/estimators/10-modified-likelihood
      - file: book/estimators/11-quantile-distance
      - file: book/estimators/12-other-methods
      - file: book/estimators/13-comparing-estimators
  - caption: IV. Two quantiles
    numbered: 2
    chapters:
      - file: book/two-quantiles/14-point-estimates
      - file: book/two-quantiles/15-confidence-limits
  - caption: V. The inverse Weibull
    numbered: 2
    chapters:
      - file: book/inverse/16-inverse-weibull
      - file: book/inverse/17-repair-times
  - caption: VI. Practice
    numbered: 2
    chapters:
      - file: book/practice/18-censored-data
      - file: book/practice/19-plots-and-fit
      - file: book/practice/20-confidence-bounds
      - file: book/practice/21-file-to-decision
  - caption: VII. Several populations
    numbered: 2
    chapters:
      - file: book/several/22-comparing-groups
      - file: book/several/23-accelerated-life
      - file: book/several/24-competing-modes
      - file: book/several/25-mixtures
      - file: book/several/26-repairable-systems
  - caption: Appendices
    chapters:
      - file: book/appendix/formulas
      - file: book/appendix/your-own-file
      - file: book/appendix/errata
      - file: book/appendix/source-map
      - file: book/appendix/data-sets
      - file: book/appendix/reference
      - file: book/appendix/speed
      - file: book/appendix/coverage
      - file: book/appendix/glossary
      - file: book/appendix/bibliography
      - file: book/appendix/instructors
      - file: book/appendix/terms
