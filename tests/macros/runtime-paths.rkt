#lang racket/base
;; A runtime path starts from the folder of the file that defines it.
;; expect: output
;; env: SCVC_SOURCE_FOLDER=/games/chess
;; racket: no
(require racket/runtime-path "lib/data-paths.rkt" (for-syntax racket/base))

(define-runtime-path board "board.txt")
(define-runtime-paths (up fixed) (values (build-path 'up "rules") "/etc/chess"))
(define-runtime-path-list pieces #:runtime?-id running? (list (if running? "king" "none") "."))
(for-each displayln (list* board up fixed beside-library pieces))

;;> /games/chess/board.txt
;;> /games/chess/../rules
;;> /etc/chess
;;> /games/chess/lib/animals.rkt
;;> /games/chess/king
;;> /games/chess/.
