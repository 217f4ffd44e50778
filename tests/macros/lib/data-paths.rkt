#lang racket/base
(require racket/runtime-path)
(provide beside-library)
(define-runtime-path beside-library "animals.rkt")
