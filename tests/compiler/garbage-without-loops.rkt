#lang racket
;; Garbage is collected in code that neither loops nor recurses.
;; expect: output
;; stdin: 100000
;; env: SCVC_HEAP_MB=32
;;> 6399936
;;> 6400000
;;> 64
;;> 16777216

(define size (read))
(define items (range size))

;; Each level calls the one below four times.
(define-syntax fanning-out
  (syntax-rules ()
    [(_ () work) work]
    [(_ (level more ...) work) (let ([below (λ () (fanning-out (more ...) work))]) (+ (below) (below) (below) (below)))]))

(fanning-out (1 2 3) (car (reverse items)))
(fanning-out (1 2 3) (string-length (string-append (make-string size #\a) "")))

(define large (arithmetic-shift 1 size))
(define kept #f)
(/ (fanning-out (1 2 3 4 5 6 7) (begin (set! kept (+ large size)) 1)) 256)
(fanning-out (1 2 3 4 5 6 7 8 9 10 11 12) (begin (set! kept (cons size size)) 1))
(when (void? kept) (displayln kept))
