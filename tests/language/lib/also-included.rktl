(define-syntax-rule (twice form) (begin form form))
(double base)
