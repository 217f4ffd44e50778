#lang racket/base
(provide ant)
(define ant 'noisy)
(displayln "noisy-ant runs")
