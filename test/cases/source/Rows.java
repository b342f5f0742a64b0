public class Rows {
    public static void main(String[] args) {
        int[][] grid = new int[3][3]; /*=untouched*/ /*!cell*/
        grid[1][2] = 1; /*=cell*/ /*!untouched*/
        for (int column = 0; column < 3; column++) grid[0][column] = 1; /*!cell*/ /*!untouched*/
        System.out.println(grid[1]/*?cell*/[2] + grid[2]/*?untouched*/[2]);

        int[][][] cube = new int[2][2][2];
        cube[1][0][1] = 1; /*=corner*/
        cube[0][1][1] = 1; /*!corner*/
        System.out.println(cube[1][0]/*?corner*/[1]);

        Object[] texts = new String[1];
        texts[0] = "kept"; /*=kept*/
        try {
            texts[0] = 1;
        } catch (ArrayStoreException refused) {
            System.out.println(texts/*?kept*/[0]);
        }

        int[][] large = new int[100][2];
        large[50][1] = 1; /*=large*/
        large[50][0] = 1; /*!large*/
        System.out.println(large[50]/*?large*/[1]);
    }
}
